// Expressions as tests.
#include "model/expression.h"
#include "model/translator.h"

namespace mini {

bool Translator::requireTabulated(const Expr& e) {
  const shared_ptr<const Table> table = tabulator_.tabulate(e, Tabulator::Reading::Predicate);
  if (table) builder_.table(tabulator_.scope(), table);
  return table != nullptr;
}

vector<Test> Translator::tests(const vector<Expr>& list) {
  return mapped(list, [&](const Expr& e) { return test(e); });
}

vector<Test> Translator::disjuncts(const Expr& e) {
  if (e.op == Op::Imp) return {!test(e.args[0]), test(e.args[1])};
  return e.op == Op::Or ? tests(e.args) : vector{test(e)};
}

Test Translator::test(const Expr& e) {
  if (!isPredicate(e)) return {variable(e), Op::Eq, 1};
  if (isComparison(e)) return testComparison(e);
  switch (e.op) {
    case Op::Not: return !test(e.args[0]);
    case Op::Or:
    case Op::Imp: return builder_.any(disjuncts(e));
    case Op::And:
    case Op::Xor:
    case Op::Iff: return connect(e.op, tests(e.args));
    default: return chain(e.op, variables(e.args));
  }
}

Test Translator::testComparison(const Expr& e) {
  if (!isClausal(e) && !isOrdering(e) && tabulator_.tabulate(e, Tabulator::Reading::Function))
    return {variable(e), Op::Eq, 1};
  const flat::Linear p = compare(e);
  if (const optional<Test> simple = p.asTest()) return *simple;
  const Test atMost = !builder_.isPositive({p.terms, -p.constant});
  if (p.op == Op::Le) return atMost;
  const Test atLeast = builder_.isPositive({p.terms, 1 - p.constant});
  const Test equal = builder_.all({atMost, atLeast});
  return p.op == Op::Eq ? equal : !equal;
}

Test Translator::connect(Op op, const vector<Test>& parts) {
  if (op == Op::And) return builder_.all(parts);
  if (op == Op::Iff) return builder_.any({builder_.all(parts), !builder_.any(parts)});
  Test odd = parts[0];
  for (const Test part : tail(parts))
    odd = builder_.all({builder_.any({odd, part}), builder_.any({!odd, !part})});
  return odd;
}

Test Translator::relate(Op op, int x, int y) {
  const IntSet& right = builder_.domain(y);
  return test(Expr::of(op, variableNumber(x), right.size() == 1 ? right.min() : variableNumber(y)));
}

Test Translator::isAmong(int x, span<const int> vars) {
  return builder_.any(mapped(vars, [&](int y) { return relate(Op::Eq, x, y); }));
}

// Membership, and comparisons of more than two operands.
Test Translator::chain(Op op, const vector<int>& vars) {
  if (op == Op::In) return isAmong(vars[0], tail(vars));
  vector<Test> parts;
  for (int j = 1; j < ssize(vars); ++j)
    for (int i = op == Op::Ne ? 0 : j - 1; i < j; ++i)
      parts.push_back(relate(op, vars[i], vars[j]));
  return builder_.all(parts);
}

}  // namespace mini
