#include "model/checker.h"

#include "model/describe.h"

namespace mini::checker {
namespace {

// With a cap, a larger magnitude is cut down to it.
optional<Value> power(Value base, Value exponent, Value cap) {
  if (exponent == 0) return 1;
  if (base == 0 && exponent < 0) return nullopt;
  if (std::abs(base) <= 1) return exponent % 2 == 0 ? base * base : base;
  if (exponent < 0) return 0;
  const Value most = cap > 0 ? cap : INT64_MAX;
  Int128 size = 1;
  for (Value i = 0; i < exponent && size <= most; ++i) size *= std::abs(base);
  if (size > most && cap <= 0) return nullopt;
  const auto result = static_cast<Value>(std::min<Int128>(size, most));
  return base < 0 && exponent % 2 == 1 ? -result : result;
}

Value product(const vector<Value>& factors, Value cap) {
  const Value most = cap > 0 && factors.size() > 1 ? cap : INT64_MAX;
  Int128 result = 1;
  for (const Value factor : factors) result = std::clamp<Int128>(result * factor, -most, most);
  return static_cast<Value>(result);
}

optional<Value> calculate(Op op, const vector<Value>& v, Value cap) {
  const Value a = v.front();
  const Value b = v.back();
  switch (op) {
    case Op::Neg: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Sqr: return product({a, a}, cap);
    case Op::Add: return std::accumulate(v.begin(), v.end(), Value{0});
    case Op::Sub: return a - b;
    case Op::Mul: return product(v, cap);
    case Op::Pow: return power(a, b, cap);
    case Op::Div: return b == 0 ? nullopt : optional(a / b);
    case Op::Mod: return b == 0 ? nullopt : optional(a % b);
    case Op::Min: return ranges::min(v);
    case Op::Max: return ranges::max(v);
    case Op::Dist: return std::abs(a - b);
    case Op::If: return a == 1 ? v[1] : v[2];
    case Op::At: return a < 0 || a + 1 >= ssize(v) ? nullopt : optional(v[a + 1]);
    default: return countDistinct(v);  // NValues
  }
}

// As in the official checker, only 1 is true.
bool isTrue(Op op, const vector<Value>& v) {
  const Value size = ssize(v);
  const Value trues = ranges::count(v, 1);
  switch (op) {
    case Op::Lt: return ranges::is_sorted(v) && countDistinct(v) == size;
    case Op::Le: return ranges::is_sorted(v);
    case Op::Ge: return ranges::is_sorted(v, std::greater());
    case Op::Gt: return ranges::is_sorted(v, std::greater()) && countDistinct(v) == size;
    case Op::Eq: return ranges::count(v, v[0]) == size;
    case Op::Ne: return countDistinct(v) == size;
    case Op::In: return ranges::count(v, v[0]) > 1;
    case Op::Not: return trues == 0;
    case Op::And: return trues == size;
    case Op::Or: return trues > 0;
    case Op::Xor: return trues % 2 == 1;
    case Op::Iff: return trues == 0 || trues == size;
    default: return v[0] != 1 || v[1] == 1;  // Imp
  }
}

optional<vector<Value>> evaluateAll(span<const Expr> list, const vector<Value>& values) {
  vector<Value> results;
  results.reserve(list.size());
  for (const Expr& e : list) {
    const optional<Value> result = evaluate(e, values);
    if (!result) return nullopt;
    results.push_back(*result);
  }
  return results;
}

}  // namespace

optional<Value> evaluate(const Expr& e, const vector<Value>& values) {
  if (isConstant(e)) return e.value;
  if (isVariable(e)) return values.at(e.value);
  const optional<vector<Value>> operands = evaluateAll(e.args, values);
  if (!operands) return nullopt;
  if (isPredicate(e)) return isTrue(e.op, *operands) ? 1 : 0;
  return calculate(e.op, *operands, e.value);
}

bool holds(const Constraint& constraint, const Solution& solution) {
  if (constraint.isPredicate()) return evaluate(constraint.expr, solution.values) == 1;
  const optional<vector<Value>> tuple = evaluateAll(constraint.operands(), solution.values);
  if (!tuple) return false;
  return constraint.table ? constraint.table->admits(*tuple) : constraint.custom->holds(solution);
}

optional<string> findViolation(const Instance& instance, const Solution& solution) {
  for (int x = 0; x < instance.variables(); ++x)
    if (!instance.domainOf(x).contains(solution.values[x]))
      return nameOf(instance, x) + " is outside its domain";
  for (int i = 0; i < ssize(instance.constraints()); ++i)
    if (!holds(instance.constraints()[i], solution))
      return "violated constraint " + describeConstraint(instance, i);
  if (!instance.objective()) return nullopt;
  const optional<Value> cost = evaluate(instance.objective()->expr, solution.values);
  if (!cost) return "the objective is undefined";
  if (!solution.cost || solution.cost == cost) return nullopt;
  return cat("the cost is ", *cost, ", not ", *solution.cost);
}

}  // namespace mini::checker

mini::Value mini::Solution::operator[](const Expr& expr) const {
  const optional<Value> value = checker::evaluate(expr, values);
  if (!value) throw Error("the expression is undefined in this solution");
  return *value;
}
