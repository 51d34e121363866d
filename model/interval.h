// Interval arithmetic (Moore, 1966). It bounds auxiliary variables, finds overflow before any
// search, and, being exact on points, evaluates the expressions that get tabulated.
#pragma once

#include "model/int_set.h"

namespace mini::interval {

constexpr Range kEmpty = {1, 0};

// The product, which stops just past kMaxMagnitude.
Value times(Value a, Value b);

// The smallest range that contains both.
inline Range hull(Range a, Range b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)};
}

// Contains every result of the operator on operands within the given ranges, and is exact on
// points. It is empty if no result is defined, and passes kMaxMagnitude if the arithmetic could.
// A product or power with a `cap` above zero stops at that magnitude: see caps.h.
Range image(Op op, span<const Range> operands, Value cap = 0);

}  // namespace mini::interval
