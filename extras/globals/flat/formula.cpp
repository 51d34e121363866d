#include "extras/globals/flat/formula.h"

#include "model/interval.h"

namespace mini {
namespace {

using Tuple = span<const Value>;

// Most operands are leaves, which are not worth a call.
inline Value operand(const Expr& e, Tuple tuple) {
  if (isVariable(e)) return tuple[e.value];
  return isConstant(e) ? e.value : evaluate(e, tuple);
}

Value applyBinary(Op op, Value a, Value b) {
  if (a == kUndefined || b == kUndefined) return kUndefined;
  switch (op) {
    case Op::Add: return a + b;
    case Op::Sub: return a - b;
    case Op::Dist: return std::abs(a - b);
    case Op::Min: return std::min(a, b);
    case Op::Max: return std::max(a, b);
    case Op::Div: return b == 0 ? kUndefined : a / b;
    case Op::Mod: return b == 0 ? kUndefined : a % b;
    case Op::Mul: return a * b;
    default: {
      const Range power = interval::image(op, std::array{Range::point(a), Range::point(b)});
      return power.empty() ? kUndefined : power.lo;
    }
  }
}

Value arithmetic(const Expr& e, Tuple tuple) {
  Value result = operand(e.args[0], tuple);
  if (e.op == Op::Neg) return applyBinary(Op::Sub, 0, result);
  if (e.op == Op::Abs) return applyBinary(Op::Dist, 0, result);
  if (e.op == Op::Sqr) return applyBinary(Op::Mul, result, result);
  for (const Expr& next : tail(e.args)) result = applyBinary(e.op, result, operand(next, tuple));
  return result;
}

Value choice(const Expr& e, Tuple tuple) {
  const Value first = operand(e.args[0], tuple);
  if (first == kUndefined) return kUndefined;
  if (e.op == Op::If) return operand(e.args[first == 1 ? 1 : 2], tuple);
  return first < 0 || first + 1 >= ssize(e.args) ? kUndefined : operand(e.args[first + 1], tuple);
}

Value distinctValues(const Expr& e, Tuple tuple) {
  const vector<Value> values = mapped(e.args, [&](const Expr& arg) { return operand(arg, tuple); });
  return ranges::count(values, kUndefined) > 0 ? kUndefined : countDistinct(values);
}

bool areRelated(Op op, Value a, Value b) {
  if (a == kUndefined || b == kUndefined) return false;
  switch (op) {
    case Op::Lt: return a < b;
    case Op::Le: return a <= b;
    case Op::Ge: return a >= b;
    case Op::Gt: return a > b;
    case Op::Eq: return a == b;
    default: return a != b;
  }
}

bool comparison(const Expr& e, Tuple tuple) {
  if (e.op == Op::Ne && e.args.size() > 2) return distinctValues(e, tuple) == ssize(e.args);
  Value left = operand(e.args[0], tuple);
  for (const Expr& next : tail(e.args)) {
    const Value right = operand(next, tuple);
    if (!areRelated(e.op, left, right)) return false;
    left = right;
  }
  return true;
}

bool membership(const Expr& e, Tuple tuple) {
  const Value subject = operand(e.args[0], tuple);
  bool isMember = false;
  for (const Expr& member : tail(e.args)) {
    const Value v = operand(member, tuple);
    if (v == kUndefined) return false;
    if (v == subject) isMember = true;
  }
  return subject != kUndefined && isMember == (e.op == Op::In);
}

// Once the outcome is settled, an operand matters only if it could be undefined.
Value logic(const Expr& e, Tuple tuple) {
  Value trues = 0;
  Value falses = 0;
  for (const Expr& arg : e.args) {
    const bool isSettled = (e.op == Op::And && falses > 0) || (e.op == Op::Or && trues > 0);
    if (isSettled && isRelation(arg)) continue;
    const Value v = operand(arg, tuple);
    if (v == kUndefined) return kUndefined;
    const bool isPremise = e.op == Op::Imp && trues + falses == 0;
    if ((v == 1) != isPremise) ++trues;
    else ++falses;
  }
  switch (e.op) {
    case Op::Not: return Value{trues == 0};
    case Op::And: return Value{falses == 0};
    case Op::Xor: return trues % 2;
    case Op::Iff: return Value{trues == 0 || falses == 0};
    default: return Value{trues > 0};  // Or and Imp
  }
}

}  // namespace

Value evaluate(const Expr& formula, span<const Value> tuple) {
  switch (familyOf(formula.op)) {
    case Family::Inequality:
    case Family::Equality: return Value{comparison(formula, tuple)};
    case Family::Membership: return Value{membership(formula, tuple)};
    case Family::Logic: return logic(formula, tuple);
    default:
      if (isLeaf(formula)) return operand(formula, tuple);
      if (formula.op == Op::NValues) return distinctValues(formula, tuple);
      return isChoice(formula) ? choice(formula, tuple) : arithmetic(formula, tuple);
  }
}

}  // namespace mini
