// Interval arithmetic (Moore, 1966). It bounds auxiliary variables, finds overflow before any search, and, being
// exact on points, evaluates the expressions that get tabulated.
#pragma once

#include "model/int_set.h"

namespace mini::interval {

constexpr Range kEmpty = {1, 0};

inline Value times(Value a, Value b) {
  return static_cast<Value>(std::clamp<__int128>(__int128{a} * b, -kMaxMagnitude - 1, kMaxMagnitude + 1));
}

inline Value raise(Value base, Value exponent) {
  if (std::abs(base) == 1) return exponent % 2 == 0 ? 1 : base;
  Value result = exponent < 0 ? 0 : 1;
  for (Value i = 0; i < std::min<Value>(exponent, 64); ++i) result = times(result, base);
  return result;
}

inline Range absolute(Range a) { return {std::max({a.lo, -a.hi, Value{0}}), a.magnitude()}; }
inline Range hull(Range a, Range b) {
  return a.empty() ? b : b.empty() ? a : Range{std::min(a.lo, b.lo), std::max(a.hi, b.hi)};
}

// The range of a function that is monotone in each operand.
Range corners(Range a, Range b, auto f) {
  if (b.empty()) return kEmpty;
  const auto [lo, hi] = std::minmax({f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)});
  return {lo, hi};
}

inline Range remainder(Range a, Range b) {
  const Value most = b.magnitude() - 1;
  if (most < 0) return kEmpty;
  if (b.isPoint() && a.lo / b.lo == a.hi / b.lo) return {a.lo % b.lo, a.hi % b.lo};
  return {std::clamp<Value>(a.lo, -most, 0), std::clamp<Value>(a.hi, 0, most)};
}

inline Range power(Range a, Range b) {
  if (a == Range{0, 0} && b.hi < 0) return kEmpty;
  if ((a.isPoint() && b.isPoint()) || (a.lo >= 0 && b.lo > 0)) return corners(a, b, raise);
  const Value most = std::max<Value>(raise(a.magnitude(), b.hi), 1);
  return {a.lo < 0 && b != Range{2, 2} ? -most : 0, most};
}

inline Range combine(Op op, Range a, Range b) {
  if (std::max(a.magnitude(), b.magnitude()) > kMaxMagnitude) return hull(a, b);  // an overflow must not cancel out
  const Range negative = {b.lo, std::min<Value>(b.hi, -1)}, positive = {std::max<Value>(b.lo, 1), b.hi};
  switch (op) {
    case Op::Add: return {a.lo + b.lo, a.hi + b.hi};
    case Op::Sub: return {a.lo - b.hi, a.hi - b.lo};
    case Op::Mul: return corners(a, b, times);
    case Op::Div: return hull(corners(a, negative, std::divides()), corners(a, positive, std::divides()));
    case Op::Mod: return remainder(a, b);
    case Op::Pow: return power(a, b);
    case Op::Min: return {std::min(a.lo, b.lo), std::min(a.hi, b.hi)};
    case Op::Max: return {std::max(a.lo, b.lo), std::max(a.hi, b.hi)};
    default: return absolute({a.lo - b.hi, a.hi - b.lo});
  }
}

inline bool holds(Op op, std::span<const Range> points) {
  const auto ones = ranges::count(points, Range{1, 1}), all = ssize(points);
  const auto never = [&](auto order) { return ranges::adjacent_find(points, order) == points.end(); };
  switch (op) {
    case Op::Lt: return never(std::greater_equal());
    case Op::Le: return never(std::greater());
    case Op::Ge: return never(std::less());
    case Op::Gt: return never(std::less_equal());
    case Op::Eq: return never(std::not_equal_to());
    case Op::Ne: return all == 2 ? points[0] != points[1] : countDistinct(points) == all;
    case Op::In: return ranges::count(points, points[0]) > 1;
    case Op::Not: return ones == 0;
    case Op::And: return ones == all;
    case Op::Or: return ones > 0;
    case Op::Xor: return ones % 2 == 1;
    case Op::Iff: return ones == 0 || ones == all;
    default: return points[0].lo != 1 || points[1].lo == 1;
  }
}

// Contains every result of the operator on operands within the given ranges, and is exact on points. It is empty
// if no result is defined, and reaches past kMaxMagnitude if the arithmetic could.
inline Range image(Op op, std::span<const Range> operands) {
  if (any_of(operands, &Range::empty)) return kEmpty;
  const bool points = all_of(operands, &Range::isPoint);
  const Range a = operands[0];
  const auto rest = operands.subspan(1);
  if (op >= Op::Lt) return points ? Range::point(holds(op, operands) ? 1 : 0) : Range{0, 1};
  if (op == Op::Neg) return {-a.hi, -a.lo};
  if (op == Op::Abs || op == Op::Sqr) return power(absolute(a), op == Op::Abs ? Range{1, 1} : Range{2, 2});
  if (op == Op::If) return a.isPoint() ? rest[a.lo == 1 ? 0 : 1] : hull(rest[0], rest[1]);
  if (op == Op::NValues) return points ? Range::point(countDistinct(operands)) : Range{1, ssize(operands)};
  Range result = op == Op::At ? kEmpty : a;
  for (Value i = 0; i < ssize(rest); ++i)
    result = op != Op::At ? combine(op, result, rest[i]) : a.lo <= i && i <= a.hi ? hull(result, rest[i]) : result;
  return result;
}

}  // namespace mini::interval
