#pragma once

#include "engine/domain.h"

namespace mini {

// Adds value - origin to the set `out` for each value of a listed domain. `out` needs a spare word.
inline void addValuesTo(Word* out, const Domain& d, Value origin) {
  if (d.values != nullptr) {
    for (const int a : d.indices()) setBit(out, d.values[a] - origin);
    return;
  }
  Word* shifted = out + wordOf(d.base - origin);
  const Value shift = (d.base - origin) & (kWordBits - 1);
  for (Index w = wordOf(d.lo); w <= wordOf(d.hi); ++w) {
    shifted[w] |= d.bits[w] << shift;
    if (shift > 0) shifted[w + 1] |= d.bits[w] >> (kWordBits - shift);
  }
}

}  // namespace mini
