#pragma once

#include <algorithm>

#include "engine/bits.h"

namespace mini {

// Beyond this size a domain is *wide*: nothing may spend time or memory on each of its values.
constexpr Index kWideDomain = 4096;

// What a variable can still be. Every domain has bounds, and a *listed* one also has a bit for each
// index. A wide one is listed only if some propagator cannot do without.
// Only the store changes a domain; all others get it as const.
struct Domain {
  Word* bits = nullptr;  // null unless listed
  Index size = 0;        // holes of a domain that is not listed still count
  Index lo = 0;
  Index hi = 0;
  Value min = 0;                  // the value of lo
  Value max = 0;                  // the value of hi
  Index capacity = 0;             // the initial size
  Value base = 0;                 // the value of index 0
  const Value* values = nullptr;  // by index; null if index a stands for base + a

  bool fixed() const { return lo == hi; }
  bool listed() const { return bits != nullptr; }
  bool twoValued() const { return capacity == 2; }
  Value width() const { return max - min; }
  bool gapless() const { return size == width() + 1; }
  int words() const { return wordsFor(capacity); }
  Value value(Index a) const { return values != nullptr ? values[a] : base + a; }
  Bits indices() const { return {bits, wordOf(lo), wordOf(hi)}; }  // if listed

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
};

}  // namespace mini
