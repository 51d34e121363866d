// Integer division as mathematicians mean it, on numbers of 128 bits.
#pragma once

#include "engine/domain.h"
#include "model/util.h"

namespace mini {

// Up to this magnitude, a sum leaves room for the terms that presolve adds.
constexpr Value kLargestModest = Value{1} << 40;

inline Int128 magnitude(Int128 v) { return v < 0 ? -v : v; }

inline Int128 greatestCommonDivisor(Int128 a, Int128 b) {
  return b == 0 ? magnitude(a) : greatestCommonDivisor(b, a % b);
}

// The divisor must be positive.
inline Int128 positiveRemainder(Int128 v, Int128 divisor) {
  return (v % divisor + divisor) % divisor;
}
inline Int128 floorDivide(Int128 v, Int128 divisor) {
  return (v - positiveRemainder(v, divisor)) / divisor;
}

}  // namespace mini
