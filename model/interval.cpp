#include "model/interval.h"

#include "model/expression.h"

namespace mini::interval {

Value times(Value a, Value b) {
  const Value beyond = kMaxMagnitude + 1;
  return static_cast<Value>(std::clamp<Int128>(Int128{a} * b, -beyond, beyond));
}

namespace {

Value raise(Value base, Value exponent) {
  if (std::abs(base) == 1) return exponent % 2 == 0 ? 1 : base;
  if (exponent < 0) return 0;
  constexpr Value kOverflowing = 64;  // past it, only the exponent's parity matters
  Value result = 1;
  for (Value i = 0; i < std::min(exponent, kOverflowing + exponent % 2); ++i)
    result = times(result, base);
  return result;
}

Range absolute(Range a) { return {std::max({a.lo, -a.hi, Value{0}}), a.magnitude()}; }

// The range of a function that is monotone in each operand.
Range corners(Range a, Range b, auto f) {
  if (b.empty()) return kEmpty;
  const auto [lo, hi] = std::minmax({f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)});
  return {lo, hi};
}

Range quotient(Range a, Range b) {
  const Range negative = {b.lo, std::min<Value>(b.hi, -1)};
  const Range positive = {std::max<Value>(b.lo, 1), b.hi};
  return hull(corners(a, negative, std::divides()), corners(a, positive, std::divides()));
}

Range remainder(Range a, Range b) {
  const Value most = b.magnitude() - 1;
  if (most < 0) return kEmpty;
  const Range any = {std::clamp<Value>(a.lo, -most, 0), std::clamp<Value>(a.hi, 0, most)};
  const Range q = quotient(a, b);
  if (!q.isPoint()) return any;
  const Range taken = corners(q, b, times);
  return {std::max(any.lo, a.lo - taken.hi), std::min(any.hi, a.hi - taken.lo)};
}

Range power(Range a, Range b) {
  if (a == Range::point(0) && b.hi < 0) return kEmpty;
  if (b.isPoint() && b.lo > 0) return corners(b.lo % 2 == 0 ? absolute(a) : a, b, raise);
  if ((a.isPoint() && b.isPoint()) || (a.lo >= 0 && b.lo > 0)) return corners(a, b, raise);
  const Value most = std::max<Value>(raise(a.magnitude(), b.hi), 1);
  return {a.lo < 0 ? -most : 0, most};
}

Range combine(Op op, Range a, Range b) {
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

bool holds(Op op, span<const Range> points) {
  const auto ones = ranges::count(points, Range::point(1));
  const auto all = ssize(points);
  const auto never = [&](auto order) {
    return ranges::adjacent_find(points, order, &Range::lo) == points.end();
  };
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
    default: return points[0].lo != 1 || points[1].lo == 1;  // Imp
  }
}

Range itemAt(Range index, span<const Range> items) {
  Range result = kEmpty;
  for (Value i = std::max<Value>(index.lo, 0); i <= index.hi && i < ssize(items); ++i)
    result = hull(result, items[i]);
  return result;
}

Range capped(Range a, Value cap) {
  if (cap <= 0 || a.empty()) return a;
  return {std::clamp(a.lo, -cap, cap), std::clamp(a.hi, -cap, cap)};
}

Range choice(Range condition, Range ifTrue, Range ifFalse) {
  if (!condition.isPoint()) return hull(ifTrue, ifFalse);
  return condition.lo == 1 ? ifTrue : ifFalse;
}

}  // namespace

Range image(Op op, span<const Range> operands, Value cap) {
  if (any_of(operands, &Range::empty)) return kEmpty;
  const bool points = all_of(operands, &Range::isPoint);
  if (familyOf(op) != Family::Number)
    return points ? Range::point(Value{holds(op, operands)}) : Range{0, 1};
  Range result = operands[0];
  switch (op) {
    case Op::Neg: return {-result.hi, -result.lo};
    case Op::Abs: return absolute(result);
    case Op::Sqr: return capped(power(result, Range::point(2)), cap);
    case Op::If: return choice(operands[0], operands[1], operands[2]);
    case Op::At: return itemAt(operands[0], tail(operands));
    case Op::NValues:
      return points ? Range::point(countDistinct(operands)) : Range{1, ssize(operands)};
    default:
      for (const Range operand : tail(operands)) result = capped(combine(op, result, operand), cap);
      return result;
  }
}

}  // namespace mini::interval
