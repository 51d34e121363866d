// Interval arithmetic (Moore, 1966). It bounds auxiliary variables, and finds overflow before any
// search.
#pragma once

#include "model/expression.h"
#include "model/int_set.h"

namespace mini::interval {

constexpr Range kEmpty = {1, 0};

// The smallest range that contains both.
inline Range hull(Range a, Range b) {
  if (a.empty()) return b;
  if (b.empty()) return a;
  return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)};
}

// The product, which stops just past kMaxMagnitude.
inline Value times(Value a, Value b) {
  const Value beyond = kMaxMagnitude + 1;
  return static_cast<Value>(std::clamp<Int128>(Int128{a} * b, -beyond, beyond));
}

inline Value raise(Value base, Value exponent) {
  if (std::abs(base) == 1) return exponent % 2 == 0 ? 1 : base;
  if (exponent < 0) return 0;
  constexpr Value kOverflowing = 64;  // past it, only the exponent's parity matters
  Value result = 1;
  for (Value i = 0; i < std::min(exponent, kOverflowing + exponent % 2); ++i)
    result = times(result, base);
  return result;
}

inline Range absolute(Range a) { return {std::max({a.lo, -a.hi, Value{0}}), a.magnitude()}; }

// The range of a function that is monotone in each operand.
inline Range corners(Range a, Range b, auto f) {
  if (b.empty()) return kEmpty;
  const auto [lo, hi] = std::minmax({f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)});
  return {lo, hi};
}

inline Range quotient(Range a, Range b) {
  const Range negative = {b.lo, std::min<Value>(b.hi, -1)};
  const Range positive = {std::max<Value>(b.lo, 1), b.hi};
  return hull(corners(a, negative, std::divides()), corners(a, positive, std::divides()));
}

inline Range remainder(Range a, Range b) {
  const Value most = b.magnitude() - 1;
  if (most < 0) return kEmpty;
  const Range any = {std::clamp<Value>(a.lo, -most, 0), std::clamp<Value>(a.hi, 0, most)};
  const Range q = quotient(a, b);
  if (!q.isPoint()) return any;
  const Range taken = corners(q, b, times);
  return {std::max(any.lo, a.lo - taken.hi), std::min(any.hi, a.hi - taken.lo)};
}

inline Range power(Range a, Range b) {
  if (a == Range::point(0) && b.hi < 0) return kEmpty;
  if (b.isPoint() && b.lo > 0) return corners(b.lo % 2 == 0 ? absolute(a) : a, b, raise);
  if ((a.isPoint() && b.isPoint()) || (a.lo >= 0 && b.lo > 0)) return corners(a, b, raise);
  const Value most = std::max<Value>(raise(a.magnitude(), b.hi), 1);
  return {a.lo < 0 ? -most : 0, most};
}

inline Range combine(Op op, Range a, Range b) {
  const bool overflowed = std::max(a.magnitude(), b.magnitude()) > kMaxMagnitude;
  if (overflowed) return hull(a, b);  // it must not cancel out
  switch (op) {
    case Op::Add: return {a.lo + b.lo, a.hi + b.hi};
    case Op::Sub: return {a.lo - b.hi, a.hi - b.lo};
    case Op::Mul: return corners(a, b, times);
    case Op::Div: return quotient(a, b);
    case Op::Mod: return remainder(a, b);
    case Op::Pow: return power(a, b);
    case Op::Min: return {std::min(a.lo, b.lo), std::min(a.hi, b.hi)};
    case Op::Max: return {std::max(a.lo, b.lo), std::max(a.hi, b.hi)};
    default: return absolute({a.lo - b.hi, a.hi - b.lo});  // Dist
  }
}

inline Range itemAt(Range index, span<const Range> items) {
  Range result = kEmpty;
  for (Value i = std::max<Value>(index.lo, 0); i <= index.hi && i < ssize(items); ++i)
    result = hull(result, items[i]);
  return result;
}

// Contains every result of the operator on operands within the given ranges, and is exact on
// points. It is empty if no result is defined, and passes kMaxMagnitude if the arithmetic could.
inline Range image(Op op, span<const Range> operands) {
  if (any_of(operands, &Range::empty)) return kEmpty;
  if (familyOf(op) != Family::Number) return {0, 1};
  Range result = operands[0];
  switch (op) {
    case Op::Neg: return {-result.hi, -result.lo};
    case Op::Abs: return absolute(result);
    case Op::Sqr: return power(result, Range::point(2));
    case Op::If: return hull(operands[1], operands[2]);
    case Op::At: return itemAt(operands[0], tail(operands));
    case Op::NValues: return {1, ssize(operands)};
    default:
      for (const Range operand : tail(operands)) result = combine(op, result, operand);
      return result;
  }
}

}  // namespace mini::interval
