#include "model/expression.h"

namespace mini {

using enum Family;

constexpr Operator kOperators[] = {
    {Op::Constant, "Constant", Number, 0, 0},
    {Op::Variable, "Variable", Number, 0, 0},
    {Op::Neg, "neg", Number, 1, 1},
    {Op::Abs, "abs", Number, 1, 1},
    {Op::Sqr, "sqr", Number, 1, 1},
    {Op::Add, "add", Number, 1},
    {Op::Sub, "sub", Number, 2, 2},
    {Op::Mul, "mul", Number, 1},
    {Op::Div, "div", Number, 2, 2},
    {Op::Mod, "mod", Number, 2, 2},
    {Op::Pow, "pow", Number, 2, 2},
    {Op::Min, "min", Number, 1},
    {Op::Max, "max", Number, 1},
    {Op::Dist, "dist", Number, 2, 2},
    {Op::If, "if", Number, 3, 3},
    {Op::At, "At", Number, 2},
    {Op::NValues, "NValues", Number, 1},
    {Op::Lt, "lt", Inequality, 2},
    {Op::Le, "le", Inequality, 2},
    {Op::Ge, "ge", Inequality, 2},
    {Op::Gt, "gt", Inequality, 2},
    {Op::Eq, "eq", Equality, 2},
    {Op::Ne, "ne", Equality, 2},
    {Op::In, "in", Membership, 1},
    {Op::NotIn, "notin", Membership, 1},
    {Op::Not, "not", Logic, 1, 1},
    {Op::And, "and", Logic, 1},
    {Op::Or, "or", Logic, 1},
    {Op::Xor, "xor", Logic, 1},
    {Op::Iff, "iff", Logic, 2},
    {Op::Imp, "imp", Logic, 2, 2},
};
static_assert(ranges::is_sorted(kOperators, {}, &Operator::op));

const Operator& operatorOf(Op op) { return kOperators[static_cast<size_t>(op)]; }

optional<Op> operatorNamed(string_view name) {
  const auto* found = ranges::find(kOperators, name, &Operator::name);
  if (found == std::end(kOperators) || name[0] < 'a') return nullopt;
  return found->op;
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

bool isComparison(const Expr& e) {
  return (familyOf(e.op) == Inequality || familyOf(e.op) == Equality) && e.args.size() == 2;
}

bool isMembership(const Expr& e) {
  return familyOf(e.op) == Membership && all_of(tail(e.args), isConstant);
}

bool isPartial(const Expr& e) {
  const bool needsSafeOperand = e.op == Op::Div || e.op == Op::Mod || e.op == Op::Pow;
  if (needsSafeOperand && !(isConstant(e.args[1]) && e.args[1].value > 0)) return true;
  return e.op == Op::At || any_of(e.args, isPartial);
}

bool isScaling(const Expr& e) {
  return e.op == Op::Mul && e.args.size() == 2 && any_of(e.args, isConstant);
}

bool isSum(const Expr& e) {
  return e.op == Op::Add || e.op == Op::Sub || e.op == Op::Neg || isScaling(e);
}

bool isLinear(const Expr& e) { return isLeaf(e) || (isSum(e) && all_of(e.args, isLinear)); }

Value sizeOf(const Expr& e) {
  Value size = 1;
  for (const Expr& arg : e.args) size += sizeOf(arg);
  return size;
}

vector<int> variablesIn(span<const Expr> list) {
  vector<int> variables;
  for (const Expr& e : list) {
    if (isVariable(e)) variables.push_back(narrow(e.value));
    ranges::copy(variablesIn(e.args), std::back_inserter(variables));
  }
  return variables;
}

}  // namespace mini
