// Presolve: x = y, stated as a sum or as a table, costs a propagator and hides from the other steps that the two are
// one. Union-find merges them in nearly linear time, and the solution's values are copied back at the end.
#pragma once

#include "model/problem.h"

namespace mini {

// Disjoint sets of variables, each named after its smallest member.
struct Partition {
  explicit Partition(size_t size) : parent_(map(iota(size))) {}

  int find(int x) {
    while (parent_[x] != x) x = parent_[x] = parent_[parent_[x]];
    return x;
  }
  void unite(int x, int y) { parent_[std::max(find(x), find(y))] = std::min(find(x), find(y)); }

 private:
  vector<int> parent_;
};

// The values that a primitive allows, if all it says is that its variables, one or two, are equal and among them.
inline optional<IntSet> commonValues(const Primitive& p) {
  if (const optional<Test> test = p.asTest()) {
    const auto [x, op, v] = *test;
    return op == Op::Ne ? ~IntSet(v, v) : IntSet(op == Op::Le ? -kMaxMagnitude : v, op == Op::Ge ? kMaxMagnitude : v);
  }
  if (p.isDifference() && p.op == Op::Eq && p.constant == 0) return IntSet(-kMaxMagnitude, kMaxMagnitude);
  if (!p.table || p.vars.size() != 2 || !p.table->allowed) return nullopt;
  vector<Value> values;
  for (int row = 0; row < p.table->size(); ++row)
    if (values.emplace_back(p.table->at(row, 0)) != p.table->at(row, 1) || values[row] == Table::kStar) return nullopt;
  return IntSet(values);
}

// Moves unary constraints into the domains, and replaces variables that must be equal by one of them.
inline void mergeAliases(Problem& problem) {
  Partition equal(problem.domains.size());
  for (Primitive& p : exchange(problem.primitives, {})) {
    problem.poll();
    const optional<IntSet> values = commonValues(p);
    if (values) equal.unite(p.vars[0], p.vars.back());
    values ? problem.restrict(p.vars[0], *values, p.origin) : problem.primitives.push_back(std::move(p));
  }
  for (int x = 0; x < ssize(problem.domains); ++x)  // an alias is left fixed, so the search and the count ignore it
    if (equal.find(x) != x) problem.restrict(equal.find(x), exchange(problem.domains[x], {0, 0}));
  for (int& x : problem.aliases) x = equal.find(x);
  problem.objective = merged(map(problem.objective, [&](Term term) { return Term{term.coeff, equal.find(term.var)}; }));
  for (Primitive& p : problem.primitives) {
    for (Test& test : p.tests) test.var = equal.find(test.var);
    if (all_of(p.vars, [&](int x) { return equal.find(x) == x; })) continue;
    for (int& x : p.vars) x = equal.find(x);
    if (p.kind == Primitive::kLinear) p = Primitive::linear(p.terms(), p.op, p.constant, p.origin);
  }
}

}  // namespace mini
