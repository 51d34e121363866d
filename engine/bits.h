// Sets of small integers, 64 to a word.
#pragma once

#include <bit>
#include <cstdint>

namespace mini {

using Word = std::uint64_t;

inline int wordsFor(std::int64_t bits) { return static_cast<int>((bits + 63) >> 6); }
inline Word bit(std::int64_t i) { return Word{1} << (i & 63); }
inline bool testBit(const Word* words, std::int64_t i) { return (words[i >> 6] & bit(i)) != 0; }
inline void setBit(Word* words, std::int64_t i) { words[i >> 6] |= bit(i); }
inline void clearBit(Word* words, std::int64_t i) { words[i >> 6] &= ~bit(i); }

// The members of one word, for a range-based loop. `number` is the word's place in its set.
struct Bits {
  Word word;
  int number = 0;

  Bits begin() const { return *this; }
  static int end() { return 0; }
  bool operator!=(int /*end*/) const { return word != 0; }
  int operator*() const { return number * 64 + std::countr_zero(word); }
  void operator++() { word &= word - 1; }
};

}  // namespace mini
