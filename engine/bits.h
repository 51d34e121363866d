// Sets of small numbers, 64 to a word.
#pragma once

#include <bit>

#include "engine/atom.h"

namespace mini {

using Word = uint64_t;
constexpr int kWordBits = 64;
constexpr Word kAllBits = ~Word{0};

inline Index wordOf(Index i) { return i >> 6; }
inline int wordsFor(Index bits) { return narrow(wordOf(bits + kWordBits - 1)); }
inline Word bit(Index i) { return Word{1} << (i & (kWordBits - 1)); }
inline bool testBit(const Word* words, Index i) { return (words[wordOf(i)] & bit(i)) != 0; }
inline void setBit(Word* words, Index i) { words[wordOf(i)] |= bit(i); }
inline void clearBit(Word* words, Index i) { words[wordOf(i)] &= ~bit(i); }

// The least member of a word that is not empty, and is word `w` of its set.
inline int lowestBit(Word word, int w) { return w * kWordBits + std::countr_zero(word); }

// The members of a set in increasing order, for a range-based loop.
class Bits {
 public:
  struct End {};

  Bits(Word word, Index w) : word_(word), w_(narrow(w)), last_(w_) {}  // only word w
  Bits(const Word* words, Index first, Index last)
      : word_(words[first]), w_(narrow(first)), last_(narrow(last)), words_(words) {}

  Bits begin() const { return *this; }
  static End end() { return {}; }
  int operator*() const { return lowestBit(word_, w_); }
  void operator++() { word_ &= word_ - 1; }  // drops the lowest bit
  bool operator!=(End /*end*/) {
    while (word_ == 0 && w_ < last_) {
      ++w_;
      word_ = words_[w_];
    }
    return word_ != 0;
  }

 private:
  Word word_;  // what is left of word w_
  int w_;
  int last_;
  const Word* words_ = nullptr;
};

}  // namespace mini
