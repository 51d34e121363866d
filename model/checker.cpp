#include "model/checker.h"

#include <numeric>

namespace mini {
namespace {

std::optional<Value> power(Value base, Value exponent) {
  if (base == 0 && exponent < 0) return std::nullopt;
  if (std::abs(base) <= 1) return exponent == 0 ? 1 : exponent % 2 == 0 ? base * base : base;
  Value result = exponent < 0 ? 0 : 1;
  for (; exponent > 0; --exponent) result *= base;
  return result;
}

Value countDistinct(std::vector<Value>& v) {
  std::ranges::sort(v);
  return std::unique(v.begin(), v.end()) - v.begin();
}

// As in the official checker, only 1 is true.
std::optional<Value> compute(Op op, std::vector<Value>& v) {
  const Value a = v.front(), b = v.back(), size = std::ssize(v), trues = std::ranges::count(v, 1);
  switch (op) {
    case Op::Neg: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Sqr: return a * a;
    case Op::Add: return std::accumulate(v.begin(), v.end(), Value{0});
    case Op::Sub: return a - b;
    case Op::Mul: return std::accumulate(v.begin(), v.end(), Value{1}, std::multiplies());
    case Op::Div: return b == 0 ? std::nullopt : std::optional(a / b);
    case Op::Mod: return b == 0 ? std::nullopt : std::optional(a % b);
    case Op::Pow: return power(a, b);
    case Op::Min: return std::ranges::min(v);
    case Op::Max: return std::ranges::max(v);
    case Op::Dist: return std::abs(a - b);
    case Op::If: return a == 1 ? v[1] : b;
    case Op::At: return a < 0 || a + 1 >= size ? std::nullopt : std::optional(v[a + 1]);
    case Op::NValues: return countDistinct(v);
    case Op::Lt: return std::ranges::is_sorted(v) && countDistinct(v) == size;
    case Op::Le: return std::ranges::is_sorted(v);
    case Op::Ge: return std::ranges::is_sorted(v, std::greater());
    case Op::Gt: return std::ranges::is_sorted(v, std::greater()) && countDistinct(v) == size;
    case Op::Eq: return std::ranges::count(v, a) == size;
    case Op::Ne: return countDistinct(v) == size;
    case Op::In: return std::ranges::count(v, a) > 1;
    case Op::Not: return a != 1;
    case Op::And: return trues == size;
    case Op::Or: return trues > 0;
    case Op::Xor: return trues % 2;
    case Op::Iff: return trues % size == 0;
    default: return a != 1 || b == 1;
  }
}

std::optional<std::vector<Value>> evaluateOperands(const Expr& expr, const std::vector<Value>& values) {
  std::vector<Value> operands;
  operands.reserve(expr.args.size());
  for (const Expr& arg : expr.args) {
    const std::optional<Value> operand = evaluate(arg, values);
    if (!operand) return std::nullopt;
    operands.push_back(*operand);
  }
  return operands;
}

bool satisfied(const Constraint& constraint, const std::vector<Value>& values) {
  if (!constraint.table) return evaluate(constraint.expr, values) == 1;
  const auto tuple = evaluateOperands(constraint.expr, values);
  return tuple && constraint.table->admits(*tuple);
}

}  // namespace

std::optional<Value> evaluate(const Expr& expr, const std::vector<Value>& values) {
  if (expr.args.empty()) return expr.op == Op::Variable ? values.at(expr.value) : expr.value;
  auto operands = evaluateOperands(expr, values);
  return operands ? compute(expr.op, *operands) : std::nullopt;
}

std::optional<std::string> findViolation(const Instance& instance, const Solution& solution) {
  for (int x = 0; x < std::ssize(instance.variables); ++x) {
    if (instance.variables[x].domain.contains(solution.values[x])) continue;
    return instance.nameOf(x) + " = " + std::to_string(solution.values[x]) + " is outside its domain";
  }
  for (int c = 0; c < std::ssize(instance.constraints); ++c) {
    if (!satisfied(instance.constraints[c], solution.values)) return "violated constraint " + instance.describe(c);
  }
  if (!instance.objective) return std::nullopt;
  const std::optional<Value> cost = evaluate(instance.objective->expr, solution.values);
  if (!cost) return "the objective is undefined";
  if (!solution.cost || solution.cost == cost) return std::nullopt;
  return "the cost is " + std::to_string(*cost) + ", not " + std::to_string(*solution.cost);
}

Value Solution::operator[](const Expr& expr) const {
  if (const std::optional<Value> value = evaluate(expr, values)) return *value;
  throw Error("the expression is undefined in this solution");
}

}  // namespace mini
