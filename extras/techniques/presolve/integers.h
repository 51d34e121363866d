// Integer division as mathematicians mean it.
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
template <class Number> Number positiveRemainder(Number v, std::type_identity_t<Number> divisor) {
  return (v % divisor + divisor) % divisor;
}
template <class Number> Number floorDivide(Number v, std::type_identity_t<Number> divisor) {
  return (v - positiveRemainder(v, divisor)) / divisor;
}

// Divides the coefficients of an inequality by their greatest common divisor. Rounding the limit
// down is what makes 2x - 2y <= 1 as strong as x - y <= 0.
template <class Number> void divideOut(auto&& coeffs, Number& limit) {
  Number divisor = 0;
  for (const Number coeff : coeffs)
    divisor = static_cast<Number>(greatestCommonDivisor(divisor, coeff));
  if (divisor <= 1) return;
  for (Number& coeff : coeffs) coeff /= divisor;
  limit = floorDivide(limit, divisor);
}

}  // namespace mini
