// Shapes of expression that the full flattening treats specially.
#pragma once

#include "model/expression.h"

namespace mini {

// Linear inequalities, joined by logic.
inline bool isOrdering(const Expr& e) {
  if (familyOf(e.op) == Family::Logic) return all_of(e.args, isOrdering);
  return familyOf(e.op) == Family::Inequality && all_of(e.args, isLinear);
}

// Disjunctions of "variable op constant".
inline bool isClausal(const Expr& e) {
  if (e.op == Op::Or || e.op == Op::Imp || e.op == Op::Not) return all_of(e.args, isClausal);
  if (isComparison(e)) return all_of(e.args, isLeaf) && any_of(e.args, isConstant);
  return isLeaf(e);
}

inline bool isSame(const Expr& a, const Expr& b) {
  return a.op == b.op && a.value == b.value && ranges::equal(a.args, b.args, isSame);
}

// Expressions have the same key if they differ at most in an order of operands that does not
// matter.
inline string keyOf(const Expr& e) {
  constexpr std::array kCommutative = {Op::Add, Op::Mul, Op::Min, Op::Max, Op::Dist,
                                       Op::Eq,  Op::Ne,  Op::And, Op::Or};
  if (isLeaf(e)) return cat(isVariable(e) ? "x" : "", e.value, ',');
  vector<string> operands = mapped(e.args, keyOf);
  if (ranges::count(kCommutative, e.op) > 0) ranges::sort(operands);
  return std::accumulate(operands.begin(), operands.end(), string(operatorOf(e.op).name)) + ')';
}

// A disequation between two sums of several variables each.
inline bool differsInSums(const Expr& e) {
  const auto isLongSum = [](const Expr& side) {
    return isLinear(side) && variablesIn(side.args).size() > 1;
  };
  return e.op == Op::Ne && isComparison(e) && all_of(e.args, isLongSum);
}

// Counts the copies of the part. False if there is a variable outside them.
inline bool countCopies(const Expr& e, const Expr& part, int& copies) {
  if (isSame(e, part)) {
    ++copies;
    return true;
  }
  return !isVariable(e) &&
         all_of(e.args, [&](const Expr& arg) { return countCopies(arg, part, copies); });
}

// A subexpression near the top that occurs several times, and outside which there is no variable;
// or null. The whole is then a function of one number, as min(d, 9 - d) is of d = |x - y|.
inline const Expr* repeatedPartOf(const Expr& e) {
  constexpr int kDeepest = 3;
  const Expr* part = &e;
  for (int depth = 0; depth < kDeepest; ++depth) {
    const auto inner = ranges::find_if_not(part->args, isLeaf);
    if (inner == part->args.end()) break;
    part = &*inner;
    int copies = 0;
    if (countCopies(e, *part, copies) && copies > 1 && !isPartial(*part)) return part;
  }
  return nullptr;
}

inline Expr replaced(const Expr& e, const Expr& part, const Expr& substitute) {
  if (isSame(e, part)) return substitute;
  const auto within = [&](const Expr& arg) { return replaced(arg, part, substitute); };
  return {e.op, mapped(e.args, within), e.value};
}

// x = f(y) becomes a table with a row for each value of y, or else one test.
inline bool isUnaryFunction(const Expr& x, const Expr& f) {
  const vector<int> inputs = variablesIn(span(&f, 1));
  if (!isVariable(x) || isLeaf(f) || isSum(f) || f.op == Op::At) return false;
  return countDistinct(inputs) == 1 && (inputs.size() == 1 || !isClausal(f));
}

// Of a predicate on two variables: its usual primitives are arc consistent.
inline bool losesNothing(const Expr& e) {
  if (isClausal(e)) return variablesIn(span(&e, 1)).size() == 2;
  if (!isComparison(e)) return false;
  if (e.op != Op::Eq) return all_of(e.args, isLinear);
  return isUnaryFunction(e.args[0], e.args[1]) || isUnaryFunction(e.args[1], e.args[0]);
}

}  // namespace mini
