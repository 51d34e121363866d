// Interval arithmetic (Moore, 1966). It bounds auxiliary variables, finds overflow before any search, and, being
// exact on points, evaluates the predicates that get tabulated.
#include "model/expr.h"

#include <array>
#include <set>

namespace mini {
namespace {

constexpr std::array<std::string_view, 30> kNames = {
    "",   "",        "neg", "abs", "sqr", "add", "sub", "mul", "div", "mod", "pow", "min", "max", "dist", "if",
    "at", "nValues", "lt",  "le",  "ge",  "gt",  "eq",  "ne",  "in",  "not", "and", "or",  "xor", "iff",  "imp"};
constexpr Range kEmpty = {1, 0};

Value saturate(__int128 v) {
  return static_cast<Value>(std::clamp<__int128>(v, -kMaxMagnitude - 1, kMaxMagnitude + 1));
}
Value times(Value a, Value b) { return saturate(static_cast<__int128>(a) * b); }

Range hull(Range a, Range b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  return {std::min(a.lo, b.lo), std::max(a.hi, b.hi)};
}

// The range of a function that is monotone in each operand.
Range corners(Range a, Range b, Value (*f)(Value, Value)) {
  if (b.empty()) return kEmpty;
  const auto [lo, hi] = std::minmax({f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)});
  return {lo, hi};
}

Range absolute(Range a) { return {std::max({a.lo, -a.hi, Value{0}}), a.magnitude()}; }

Range quotient(Range a, Range b) {
  const auto divide = [](Value x, Value y) { return x / y; };
  return hull(corners(a, {b.lo, std::min<Value>(b.hi, -1)}, divide),
              corners(a, {std::max<Value>(b.lo, 1), b.hi}, divide));
}

Range remainder(Range a, Range b) {
  const Value most = b.magnitude() - 1;
  if (most < 0) return kEmpty;
  if (b.isPoint() && a.lo / b.lo == a.hi / b.lo) return {a.lo % b.lo, a.hi % b.lo};
  return {std::clamp<Value>(a.lo, -most, 0), std::clamp<Value>(a.hi, 0, most)};
}

Value raise(Value base, Value exponent) {
  if (std::abs(base) == 1) return exponent % 2 == 0 ? 1 : base;
  Value result = exponent < 0 ? 0 : 1;
  for (Value i = 0; i < std::min<Value>(exponent, 64); ++i) result = times(result, base);
  return result;
}

Range power(Range a, Range b) {
  if (a == Range{0, 0} && b.hi < 0) return kEmpty;
  if ((a.isPoint() && b.isPoint()) || (a.lo > 0 && b.lo >= 0)) return corners(a, b, raise);
  const Value most = std::max<Value>(raise(a.magnitude(), b.hi), 1);
  return {a.lo < 0 ? -most : 0, most};
}

Range fold(Op op, Range a, Range b) {
  if (std::max(a.magnitude(), b.magnitude()) > kMaxMagnitude) return hull(a, b);  // an overflow must not cancel out
  if (op == Op::Add) return {a.lo + b.lo, a.hi + b.hi};
  if (op == Op::Mul) return corners(a, b, times);
  if (op == Op::Min) return {std::min(a.lo, b.lo), std::min(a.hi, b.hi)};
  return {std::max(a.lo, b.lo), std::max(a.hi, b.hi)};
}

Value distinct(std::span<const Range> points) {
  return points.size() == 2 ? (points[0] == points[1] ? 1 : 2) : std::ssize(std::set(points.begin(), points.end()));
}

bool holds(Op op, std::span<const Range> points) {
  const auto ones = std::ranges::count(points, Range{1, 1}), all = std::ssize(points);
  const auto never = [&](auto order) { return std::ranges::adjacent_find(points, order) == points.end(); };
  switch (op) {
    case Op::Lt: return never(std::greater_equal());
    case Op::Le: return never(std::greater());
    case Op::Ge: return never(std::less());
    case Op::Gt: return never(std::less_equal());
    case Op::Eq: return never(std::not_equal_to());
    case Op::Ne: return distinct(points) == all;
    case Op::In: return std::ranges::count(points, points[0]) > 1;
    case Op::Not: return ones == 0;
    case Op::And: return ones == all;
    case Op::Or: return ones > 0;
    case Op::Xor: return ones % 2 == 1;
    case Op::Iff: return ones == 0 || ones == all;
    default: return points[0].lo != 1 || points[1].lo == 1;
  }
}

}  // namespace

std::string_view nameOf(Op op) { return kNames[static_cast<int>(op)]; }

std::optional<Op> operatorNamed(std::string_view name) {
  const auto op = static_cast<Op>(std::ranges::find(kNames, name) - kNames.begin());
  return op < Op::Neg || op > Op::Imp || op == Op::At || op == Op::NValues ? std::nullopt : std::optional(op);
}

bool takes(Op op, std::size_t operands) {
  const auto among = [&](std::initializer_list<Op> ops) { return std::ranges::count(ops, op) > 0; };
  if (among({Op::Constant, Op::Variable})) return operands == 0;
  if (among({Op::Neg, Op::Abs, Op::Sqr, Op::Not})) return operands == 1;
  if (among({Op::Sub, Op::Div, Op::Mod, Op::Pow, Op::Dist, Op::Imp})) return operands == 2;
  if (among({Op::Lt, Op::Le, Op::Ge, Op::Gt, Op::Eq, Op::Ne, Op::Iff, Op::At})) return operands >= 2;
  return op == Op::If ? operands == 3 : operands >= 1;
}

Range image(Op op, std::span<const Range> operands) {
  if (std::ranges::any_of(operands, &Range::empty)) return kEmpty;
  const bool points = std::ranges::all_of(operands, &Range::isPoint);
  if (isPredicate(op)) return !points ? Range{0, 1} : holds(op, operands) ? Range{1, 1} : Range{0, 0};
  const Range a = operands.front(), b = operands.back();
  Range result = a;
  switch (op) {
    case Op::Neg: return {-a.hi, -a.lo};
    case Op::Abs: return absolute(a);
    case Op::Sqr: return corners(absolute(a), absolute(a), times);
    case Op::Sub: return {a.lo - b.hi, a.hi - b.lo};
    case Op::Dist: return absolute({a.lo - b.hi, a.hi - b.lo});
    case Op::Div: return quotient(a, b);
    case Op::Mod: return remainder(a, b);
    case Op::Pow: return power(a, b);
    case Op::If: return a.isPoint() ? operands[a.lo == 1 ? 1 : 2] : hull(operands[1], b);
    case Op::NValues: return points ? Range{distinct(operands), distinct(operands)} : Range{1, std::ssize(operands)};
    case Op::At:
      result = kEmpty;
      for (Value i = std::max<Value>(a.lo, 0); i <= a.hi && i + 1 < std::ssize(operands); ++i) {
        result = hull(result, operands[i + 1]);
      }
      return result;
    default:
      for (const Range operand : operands.subspan(1)) result = fold(op, result, operand);
      return result;
  }
}

Expr variableNumber(int x) {
  Expr variable(x);
  variable.op = Op::Variable;
  return variable;
}

// Chains of one associative operator stay flat, so that a sum built in a loop is not nested past kMaxDepth.
Expr apply(Op op, Expr a, Expr b) {
  Expr result(op, {});
  if (a.op == op && (op == Op::Add || op == Op::And || op == Op::Or)) {
    result = std::move(a);
  } else {
    result.args.reserve(2);
    result.args.push_back(std::move(a));
  }
  result.args.push_back(std::move(b));
  return result;
}

Expr operator+(Expr a, Expr b) { return apply(Op::Add, std::move(a), std::move(b)); }
Expr operator-(Expr a, Expr b) { return apply(Op::Sub, std::move(a), std::move(b)); }
Expr operator*(Expr a, Expr b) { return apply(Op::Mul, std::move(a), std::move(b)); }
Expr operator==(Expr a, Expr b) { return apply(Op::Eq, std::move(a), std::move(b)); }
Expr operator!=(Expr a, Expr b) { return apply(Op::Ne, std::move(a), std::move(b)); }
Expr operator<(Expr a, Expr b) { return apply(Op::Lt, std::move(a), std::move(b)); }
Expr operator<=(Expr a, Expr b) { return apply(Op::Le, std::move(a), std::move(b)); }
Expr operator>(Expr a, Expr b) { return apply(Op::Gt, std::move(a), std::move(b)); }
Expr operator>=(Expr a, Expr b) { return apply(Op::Ge, std::move(a), std::move(b)); }
Expr operator&&(Expr a, Expr b) { return apply(Op::And, std::move(a), std::move(b)); }
Expr operator||(Expr a, Expr b) { return apply(Op::Or, std::move(a), std::move(b)); }
Expr operator!(Expr a) { return {Op::Not, {std::move(a)}}; }

}  // namespace mini
