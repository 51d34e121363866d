// Costs, distances and products are variables in a flat model, but they follow from others. Knowing which lets the
// search work on the inputs alone, and see the terms behind an objective that is a single variable.
#pragma once

#include "model/problem.h"

namespace mini {

// The other columns never repeat, and take at least half of their combinations: a sparser table is a constraint on
// them rather than a function. A collision of hashes can only make this miss a function.
inline bool isResultOfTable(const Problem& problem, const Primitive& p, int slot) {
  const double inputs = problem.tuplesOver(p.vars) / problem.tuplesOver({p.vars[slot]});
  const auto hash = [&](int row) {
    std::uint64_t h = 0;
    for (int i = 0; i < p.table->arity; ++i) h = (h + (i == slot ? 0 : p.table->at(row, i))) * 0x9E3779B97F4A7C15;
    return h;
  };
  const int rows = p.table->size();
  return p.table->allowed && inputs <= 2.0 * rows && countDistinct(map(std::views::iota(0, rows), hash)) == rows;
}

// In x + y + z + t = 10 over equal domains, no variable is the result of the others.
inline bool isResultOfSum(const Problem& problem, const Primitive& p, int slot) {
  if (p.kind != Primitive::kLinear || p.op != Op::Eq || std::abs(p.coeffs[slot]) != 1) return false;
  const auto width = [&](int x) { return problem.domains[x].max() - problem.domains[x].min(); };
  return p.vars.size() <= 3 || std::ranges::count_if(p.vars, [&](int x) { return width(x) >= width(p.vars[slot]); }) == 1;
}

// By variable: true unless a primitive computes it from others. Models declare inputs before what is computed from
// them, so a primitive may only define its last-declared variable; that also rules out cycles.
inline std::vector<bool> findInputs(const Problem& problem) {
  std::vector<bool> inputs(problem.domains.size(), true);
  std::map<std::pair<const Table*, int>, bool> known;
  for (const Primitive& p : problem.primitives) {
    problem.poll();
    if (p.vars.empty()) continue;
    const int slot = static_cast<int>(std::ranges::max_element(p.vars) - p.vars.begin());
    if (p.table && !known.contains({p.table.get(), slot})) known[{p.table.get(), slot}] = isResultOfTable(problem, p, slot);
    const bool isResultOfFunction = p.kind == Primitive::kFunction && slot + 1 == std::ssize(p.vars);
    if (p.table ? known[{p.table.get(), slot}] : isResultOfFunction || isResultOfSum(problem, p, slot)) inputs[p.vars[slot]] = false;
  }
  return inputs;
}

// Rewrites an objective of one variable in the terms of a sum that defines it.
inline void expandObjective(Problem& problem) {
  if (problem.objective.size() != 1 || std::abs(problem.objective[0].coeff) != 1) return;
  for (const Primitive& p : problem.primitives) {
    const int slot = static_cast<int>(std::ranges::find(p.vars, problem.objective[0].var) - p.vars.begin());
    if (slot == std::ssize(p.vars) || !isResultOfSum(problem, p, slot)) continue;
    const Value factor = problem.objective[0].coeff * p.coeffs[slot];
    for (const auto [coeff, x] : p.terms()) problem.objective.push_back({-factor * coeff, x});
    problem.objective = merged(problem.objective);
    problem.offset += factor * p.constant;
    return;
  }
}

}  // namespace mini
