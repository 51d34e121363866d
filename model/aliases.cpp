// x = y, stated as a sum or as a table, costs a propagator and hides from the other steps that the two are one.
// Union-find merges them in nearly linear time, and the solution's values are copied back at the end.
#include "model/presolve.h"

namespace mini {
namespace {

// The values that a primitive lets two variables share, if all it says is that they are equal.
std::optional<IntSet> sharedValues(const Primitive& p) {
  if (p.isDifference() && p.op == Op::Eq && p.constant == 0) return IntSet(-kMaxMagnitude, kMaxMagnitude);
  if (p.kind != Primitive::kTable || p.vars.size() != 2 || !p.table->allowed()) return std::nullopt;
  std::vector<Value> values;
  for (int row = 0; row < p.table->size(); ++row) {
    if (p.table->at(row, 0) != p.table->at(row, 1) || p.table->at(row, 0) == Table::kStar) return std::nullopt;
    values.push_back(p.table->at(row, 0));
  }
  return IntSet::of(values);
}

std::optional<Test> asTest(const Primitive& p) {
  if (p.tests.size() == 1) return p.tests[0];
  if (p.kind != Primitive::kLinear || p.vars.size() != 1 || std::abs(p.coeffs[0]) != 1) return std::nullopt;
  return Test{p.vars[0], p.op == Op::Le && p.coeffs[0] < 0 ? Op::Ge : p.op, p.constant * p.coeffs[0]};
}

IntSet valuesPassing(Test test) {
  if (test.op == Op::Ne) return ~IntSet(test.value, test.value);
  return {test.op == Op::Le ? -kMaxMagnitude : test.value, test.op == Op::Ge ? kMaxMagnitude : test.value};
}

}  // namespace

void mergeAliases(Problem& problem) {
  Partition equal(problem.domains.size());
  std::vector<std::tuple<int, IntSet, int>> restrictions;
  std::erase_if(problem.primitives, [&](const Primitive& p) {
    problem.poll();
    const std::optional<Test> test = asTest(p);
    const std::optional<IntSet> values = test ? valuesPassing(*test) : sharedValues(p);
    if (values) restrictions.emplace_back(test ? test->var : p.vars[0], *values, p.origin);
    if (values && !test) equal.unite(p.vars[0], p.vars[1]);
    return values.has_value();
  });
  for (const auto& [x, values, origin] : restrictions) problem.restrict(x, values, origin);
  for (int x = 0; x < std::ssize(problem.domains); ++x) {
    if (equal.find(x) == x) continue;
    problem.restrict(equal.find(x), problem.domains[x], -1);
    problem.domains[x] = {0, 0};  // fixed, so that the search and the count ignore it
  }
  for (int& x : problem.aliases) x = equal.find(x);
  for (Term& term : problem.objective) term.var = equal.find(term.var);
  mergeTerms(problem.objective);
  for (Primitive& p : problem.primitives) {
    for (Test& test : p.tests) test.var = equal.find(test.var);
    if (std::ranges::all_of(p.vars, [&](int x) { return equal.find(x) == x; })) continue;
    for (int& x : p.vars) x = equal.find(x);
    if (p.kind == Primitive::kLinear) p = linear(p.terms(), p.op, p.constant, p.origin);
  }
}

}  // namespace mini
