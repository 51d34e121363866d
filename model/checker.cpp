#include "model/checker.h"

namespace mini {
namespace {

// The instance has checked that nothing overflows.
optional<Value> power(Value base, Value exponent) {
  if (base == 0 && exponent < 0) return nullopt;
  if (exponent != 0 && std::abs(base) <= 1) return exponent % 2 == 0 ? base * base : base;
  Value result = exponent < 0 ? 0 : 1;
  for (Value i = 0; i < exponent; ++i) result *= base;
  return result;
}

optional<Value> calculate(Op op, span<const Value> v) {
  const Value a = v.front();
  const Value b = v.back();
  switch (op) {
    case Op::Neg: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Sqr: return a * a;
    case Op::Add: return std::accumulate(v.begin(), v.end(), Value{0});
    case Op::Sub: return a - b;
    case Op::Mul: return std::accumulate(v.begin(), v.end(), Value{1}, std::multiplies());
    case Op::Pow: return power(a, b);
    case Op::Div: return b == 0 ? nullopt : optional(a / b);
    case Op::Mod: return b == 0 ? nullopt : optional(a % b);
    case Op::Min: return ranges::min(v);
    case Op::Max: return ranges::max(v);
    case Op::Dist: return std::abs(a - b);
    default: return countDistinct(v);  // NValues
  }
}

// As in the official checker, only 1 is true.
bool isTrue(Op op, span<const Value> v) {
  const auto isChain = [&](auto isBroken) { return ranges::adjacent_find(v, isBroken) == v.end(); };
  const Value trues = ranges::count(v, 1);
  switch (op) {
    case Op::Lt: return isChain(std::greater_equal());
    case Op::Le: return isChain(std::greater());
    case Op::Ge: return isChain(std::less());
    case Op::Gt: return isChain(std::less_equal());
    case Op::Eq: return isChain(std::not_equal_to());
    case Op::Ne: return v.size() == 2 ? v[0] != v[1] : countDistinct(v) == ssize(v);
    case Op::In: return ranges::count(v, v[0]) > 1;
    case Op::NotIn: return ranges::count(v, v[0]) == 1;
    case Op::Not: return trues == 0;
    case Op::And: return trues == ssize(v);
    case Op::Or: return trues > 0;
    case Op::Xor: return trues % 2 == 1;
    case Op::Iff: return trues == 0 || trues == ssize(v);
    default: return v[0] != 1 || v[1] == 1;  // Imp
  }
}

}  // namespace

optional<Value> Evaluator::apply(const Expr& e, span<const Value> values) {
  if (isChoice(e)) return choose(e, values);
  const size_t first = operands_.size();
  for (const Expr& arg : e.args)
    if (const optional<Value> operand = (*this)(arg, values)) operands_.push_back(*operand);
  const span<const Value> own = span(operands_).subspan(first);
  optional<Value> result;
  if (own.size() == e.args.size())
    result = isPredicate(e) ? Value{isTrue(e.op, own)} : calculate(e.op, own);
  else if (isRelation(e)) result = 0;
  operands_.resize(first);
  return result;
}

optional<Value> Evaluator::choose(const Expr& e, span<const Value> values) {
  const optional<Value> first = (*this)(e.args[0], values);
  if (!first) return nullopt;
  if (e.op == Op::If) return (*this)(e.args[first == 1 ? 1 : 2], values);
  if (*first < 0 || *first + 1 >= ssize(e.args)) return nullopt;
  return (*this)(e.args[*first + 1], values);
}

bool holds(const Constraint& constraint, span<const Value> values) {
  Evaluator evaluate;
  if (constraint.isPredicate()) return evaluate(constraint.expr, values) == 1;
  vector<Value> tuple;
  for (const Expr& column : constraint.columns)
    if (const optional<Value> cell = evaluate(column, values)) tuple.push_back(*cell);
  if (tuple.size() < constraint.columns.size()) return false;
  return constraint.table ? constraint.table->admits(tuple) : constraint.values->contains(tuple[0]);
}

optional<string> findViolation(const Instance& instance, span<const Value> values) {
  for (int x = 0; x < instance.variables(); ++x)
    if (!instance.domainOf(x).contains(values[x]))
      return cat("variable ", x, " is outside its domain");
  for (const Constraint& constraint : instance.constraints())
    if (!holds(constraint, values))
      return cat("the constraint on line ", constraint.line, " is violated");
  return nullopt;
}

}  // namespace mini
