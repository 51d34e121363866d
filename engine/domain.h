// What a variable can still be. Every domain has bounds; a listed one also has a bit for each index, 64 to a word.
#pragma once

#include "engine/atom.h"

namespace mini {

using Word = uint64_t;

inline int wordsFor(Index bits) { return static_cast<int>((bits + 63) >> 6); }
inline Word bit(Index i) { return Word{1} << (i & 63); }
inline bool testBit(const Word* words, Index i) { return (words[i >> 6] & bit(i)) != 0; }
inline void setBit(Word* words, Index i) { words[i >> 6] |= bit(i); }
inline void clearBit(Word* words, Index i) { words[i >> 6] &= ~bit(i); }

// For a range-based loop over the members of `word`, which is word `number` of a set, and of its words up to `last`.
struct Bits {
  Word word;
  Index number = 0, last = 0;
  const Word* words = nullptr;

  Bits begin() const { return *this; }
  static int end() { return 0; }
  int operator*() const { return static_cast<int>(number * 64 + std::countr_zero(word)); }
  void operator++() { word &= word - 1; }
  bool operator!=(int /*end*/) {
    while (word == 0 && number < last) word = words[++number];
    return word != 0;
  }
};

struct Domain {
  Word* bits = nullptr;                          // null unless listed
  Index size = 0, lo = 0, hi = 0, capacity = 0;  // capacity is the first size; unlisted holes count in size
  Value min = 0, max = 0, base = 0;              // min and max are the values of lo and hi
  const Value* values = nullptr;                 // null if index a stands for base + a

  bool fixed() const { return lo == hi; }
  bool twoValued() const { return capacity == 2; }
  Value width() const { return max - min; }
  int words() const { return wordsFor(capacity); }
  Value value(Index a) const { return values != nullptr ? values[a] : base + a; }
  Bits indices() const { return {bits[lo >> 6], lo >> 6, hi >> 6, bits}; }

  // The first index whose value is at least v, or `capacity`.
  Index ceiling(Value v) const {
    if (values != nullptr) return std::lower_bound(values, values + capacity, v) - values;
    return std::clamp(v, base, base + capacity) - base;
  }

  // The index of v, or -1 if v was never in the domain.
  Index find(Value v) const {
    const Index a = ceiling(v);
    return a < capacity && value(a) == v ? a : -1;
  }

  // Adds value - origin to the set `out` for each value of a listed domain. `out` needs one spare word.
  void addValuesTo(Word* out, Value origin) const {
    const Value shift = base - origin;
    for (Index w = lo >> 6; w <= hi >> 6; ++w) {
      for (const int a : Bits{values != nullptr ? bits[w] : 0, w}) setBit(out, values[a] - origin);
      if (values != nullptr) continue;
      out[w + (shift >> 6)] |= bits[w] << (shift & 63);
      out[w + (shift >> 6) + 1] |= bits[w] >> 1 >> (63 - (shift & 63));
    }
  }
};

}  // namespace mini
