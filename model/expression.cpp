#include "model/expression.h"

namespace mini {

// In the order of Op.
constexpr Operator kOperators[] = {
    {"Constant", 0, 0}, {"Variable", 0, 0}, {"neg", 1, 1}, {"abs", 1, 1},  {"sqr", 1, 1},
    {"add", 1},         {"sub", 2, 2},      {"mul", 1},    {"div", 2, 2},  {"mod", 2, 2},
    {"pow", 2, 2},      {"min", 1},         {"max", 1},    {"dist", 2, 2}, {"if", 3, 3},
    {"At", 2},          {"NValues", 1},     {"lt", 2},     {"le", 2},      {"ge", 2},
    {"gt", 2},          {"eq", 2},          {"ne", 2},     {"in", 1},      {"not", 1, 1},
    {"and", 1},         {"or", 1},          {"xor", 1},    {"iff", 2},     {"imp", 2, 2}};

const Operator& operatorOf(Op op) { return kOperators[static_cast<int>(op)]; }

optional<Op> operatorNamed(string_view name) {
  const auto* found = ranges::find(kOperators, name, &Operator::name);
  if (found == std::end(kOperators) || name[0] < 'a') return nullopt;
  return static_cast<Op>(found - kOperators);
}

// Chains of one associative operator stay flat, so that a sum built in a loop is not deeply nested.
Expr Expr::of(Op op, Expr a, Expr b) {
  Expr result(op, {});
  if (a.op == op && (op == Op::Add || op == Op::And || op == Op::Or)) result = std::move(a);
  else result.args.push_back(std::move(a));
  result.args.push_back(std::move(b));
  return result;
}

Expr join(Op op, vector<Expr> operands) {
  if (op == Op::Ne && operands.size() < 2) return 1;
  if (operands.empty()) return op == Op::And ? 1 : 0;
  if (operands.size() == 1 && op != Op::NValues) return std::move(operands[0]);
  return {op, std::move(operands)};
}

Expr prefixed(Op op, Expr first, vector<Expr> rest) {
  rest.insert(rest.begin(), std::move(first));
  return {op, std::move(rest)};
}

bool isComparison(const Expr& e) { return e.op >= Op::Lt && e.op <= Op::Ne && e.args.size() == 2; }

bool isMembership(const Expr& e) { return e.op == Op::In && all_of(tail(e.args), isConstant); }

bool isScaling(const Expr& e) {
  return e.op == Op::Mul && e.args.size() == 2 && any_of(e.args, isConstant);
}

bool isSum(const Expr& e) {
  return e.op == Op::Add || e.op == Op::Sub || e.op == Op::Neg || isScaling(e);
}

bool isLinear(const Expr& e) { return isLeaf(e) || (isSum(e) && all_of(e.args, isLinear)); }

bool isOrdering(const Expr& e) {
  if (e.op >= Op::Not) return all_of(e.args, isOrdering);
  return e.op >= Op::Lt && e.op <= Op::Gt && all_of(e.args, isLinear);
}

bool isClausal(const Expr& e) {
  if (e.op == Op::Or || e.op == Op::Imp || e.op == Op::Not) return all_of(e.args, isClausal);
  if (isComparison(e)) return all_of(e.args, isLeaf) && any_of(e.args, isConstant);
  return isLeaf(e);
}

}  // namespace mini
