// What a variable can still be. Every domain has bounds; a listed one also has a bit for each index.
#pragma once

#include <algorithm>

#include "engine/atom.h"
#include "engine/bits.h"

namespace mini {

struct Domain {
  Word* bits = nullptr;           // null unless listed
  Index size = 0;                 // an unlisted domain does not subtract its holes
  Index lo = 0, hi = 0;           // the bounds as indices
  Value min = 0, max = 0;         // the bounds as values
  Index capacity = 0;             // the initial size
  const Value* values = nullptr;  // null if index a stands for base + a
  Value base = 0;

  bool fixed() const { return lo == hi; }
  bool twoValued() const { return capacity == 2; }
  int words() const { return wordsFor(capacity); }
  Value value(Index a) const { return values != nullptr ? values[a] : base + a; }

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

  // The indices of a listed domain, for a range-based loop whose body may remove the one at hand.
  struct Iterator {
    const Word* words;
    Bits rest;
    int last;

    int operator*() const { return *rest; }
    void operator++() { ++rest; }
    bool operator!=(int /*end*/) {
      while (rest.word == 0 && rest.number < last) rest.word = words[++rest.number];
      return rest.word != 0;
    }
  };
  Iterator begin() const { return {bits, {bits[lo >> 6], static_cast<int>(lo >> 6)}, static_cast<int>(hi >> 6)}; }
  static int end() { return 0; }

  // Adds value - origin to the set `out` for each value of a listed domain. `out` needs one spare word.
  void addValuesTo(Word* out, Value origin) const {
    if (values != nullptr || base < origin) {
      for (const int a : *this) setBit(out, value(a) - origin);
      return;
    }
    const Value shift = base - origin;
    for (Index w = lo >> 6; w <= hi >> 6; ++w) {
      out[w + (shift >> 6)] |= bits[w] << (shift & 63);
      if ((shift & 63) != 0) out[w + (shift >> 6) + 1] |= bits[w] >> (64 - (shift & 63));
    }
  }
};

}  // namespace mini
