// Holds a solution against the model as read. It shares no arithmetic with flattening or with the propagators.
#pragma once

#include "model/instance.h"

namespace mini::checker {

inline optional<Value> power(Value base, Value exponent) {
  if (base == 0 && exponent < 0) return nullopt;
  if (std::abs(base) <= 1) return exponent == 0 ? 1 : exponent % 2 == 0 ? base * base : base;
  return exponent <= 0 ? (exponent == 0 ? 1 : 0) : base * power(base, exponent - 1).value_or(0);
}

// As in the official checker, only 1 is true.
inline optional<Value> compute(Op op, const vector<Value>& v) {
  const Value a = v.front(), b = v.back(), size = ssize(v), trues = ranges::count(v, 1);
  switch (op) {
    case Op::Neg: return -a;
    case Op::Abs: return std::abs(a);
    case Op::Sqr: return a * a;
    case Op::Add: return std::accumulate(v.begin(), v.end(), Value{0});
    case Op::Sub: return a - b;
    case Op::Mul: return std::accumulate(v.begin(), v.end(), Value{1}, std::multiplies());
    case Op::Div: return b == 0 ? nullopt : optional(a / b);
    case Op::Mod: return b == 0 ? nullopt : optional(a % b);
    case Op::Pow: return power(a, b);
    case Op::Min: return ranges::min(v);
    case Op::Max: return ranges::max(v);
    case Op::Dist: return std::abs(a - b);
    case Op::If: return a == 1 ? v[1] : b;
    case Op::At: return a < 0 || a + 1 >= size ? nullopt : optional(v[a + 1]);
    case Op::NValues: return countDistinct(v);
    case Op::Lt: return ranges::is_sorted(v) && countDistinct(v) == size;
    case Op::Le: return ranges::is_sorted(v);
    case Op::Ge: return ranges::is_sorted(v, std::greater());
    case Op::Gt: return ranges::is_sorted(v, std::greater()) && countDistinct(v) == size;
    case Op::Eq: return ranges::count(v, a) == size;
    case Op::Ne: return countDistinct(v) == size;
    case Op::In: return ranges::count(v, a) > 1;
    case Op::Not: return a != 1;
    case Op::And: return trues == size;
    case Op::Or: return trues > 0;
    case Op::Xor: return trues % 2;
    case Op::Iff: return trues % size == 0;
    default: return a != 1 || b == 1;
  }
}

// Nothing if the expression divides by zero or indexes outside a list, anywhere within it. With a table, it is true
// if the table admits the operands.
inline optional<Value> evaluate(const Expr& e, const vector<Value>& values, const Table* table = nullptr) {
  if (e.args.empty()) return e.op == Op::Variable ? values.at(e.value) : e.value;
  vector<Value> operands;
  operands.reserve(e.args.size());
  for (const Expr& arg : e.args) {
    if (const optional<Value> operand = evaluate(arg, values)) operands.push_back(*operand);
    else return nullopt;
  }
  return table != nullptr ? table->admits(operands) : compute(e.op, operands);
}

// The first thing wrong with the solution, its cost included; nothing if all is well.
inline optional<string> findViolation(const Instance& instance, const Solution& solution) {
  const auto& [values, claimed] = solution;
  for (int x = 0; const Instance::Variable& variable : instance.variables)
    if (!variable.domain.contains(values[x++])) return instance.nameOf(x - 1) + " is outside its domain";
  for (int i = 0; const Constraint& c : instance.constraints)
    if (++i; evaluate(c.expr, values, c.table.get()) != 1) return "violated constraint " + instance.describe(i - 1);
  const optional<Value> cost = instance.objective ? evaluate(instance.objective->expr, values) : claimed.value_or(0);
  if (!cost) return "the objective is undefined";
  return claimed && claimed != cost ? optional(cat("the cost is ", *cost, ", not ", *claimed)) : nullopt;
}

}  // namespace mini::checker
