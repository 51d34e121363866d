#include "extras/globals/flat/primitives.h"

#include "model/expression.h"

namespace mini {
namespace {

// Each of these calls f on each variable of the primitive, which it may change.
void visitVariables(int& x, auto f) { f(x); }
void visitVariables(Test& test, auto f) { f(test.var); }
void visitVariables(Term& term, auto f) { f(term.var); }
void visitVariables(flat::Task& task, auto f) {
  for (int* x : {&task.start, &task.length, &task.height}) f(*x);
}
void visitVariables(flat::Side& side, auto f) {
  for (int* x : {&side.start, &side.length}) f(*x);
}
template <class Item> void visitVariables(vector<Item>& items, auto f) {
  for (Item& item : items) visitVariables(item, f);
}

}  // namespace

void renumber(FullPrimitive& p, const std::function<int(int)>& numberOf) {
  const auto change = [&](auto&... fields) {
    (visitVariables(fields, [&](int& x) { x = numberOf(x); }), ...);
  };
  match(
      p, [&](flat::Clause& c) { change(c.tests); },
      [&](flat::Linear& c) {
        change(c.terms);
        c.terms = merged(std::move(c.terms));
      },
      [&](flat::Extension& c) { change(c.columns); }, [&](flat::Intension& c) { change(c.vars); },
      [&](flat::AllDifferent& c) { change(c.vars); },
      [&](flat::Element& c) { change(c.index, c.items, c.result); },
      [&](flat::Arithmetic& c) { change(c.x, c.y, c.result); },
      [&](flat::Extremum& c) { change(c.operands, c.result); },
      [&](flat::Custom& c) { change(c.vars); },
      [&](flat::Cumulative& c) { change(c.tasks, c.limit); },
      [&](flat::NoOverlap& c) { change(c.boxes); }, [&](flat::Circuit& c) { change(c.successors); },
      [&](flat::DistinctLists& c) { change(c.lists); });
  if (p.defines >= 0) change(p.defines);
}

vector<flat::Linear> inequalitiesOf(const FullPrimitive& p) {
  const auto* sum = p.as<flat::Linear>();
  if (sum == nullptr || sum->op == Op::Ne) return {};
  vector<flat::Linear> rows = {{sum->terms, Op::Le, sum->constant}};
  if (sum->op == Op::Eq)
    rows.push_back({mapped(sum->terms, &Term::negated), Op::Le, -sum->constant});
  return rows;
}

IntSet valuesPassing(Test test) {
  if (test.op == Op::Eq) return {test.value, test.value};
  if (test.op == Op::Ge) return {test.value, kMaxMagnitude};
  return ~valuesPassing(!test);
}

Expr expressionOf(Test test) { return Expr::of(test.op, variableNumber(test.var), test.value); }

Expr expressionOf(const LinearSum& sum) {
  vector<Expr> parts = mapped(sum.terms, [](Term term) {
    return term.coeff == 1 ? variableNumber(term.var) : term.coeff * variableNumber(term.var);
  });
  if (sum.constant != 0) parts.emplace_back(sum.constant);
  return join(Op::Add, parts);
}

}  // namespace mini
