// Costs, distances and products are variables in a flat model, but they follow from others. Knowing which lets the
// search work on the inputs alone, and see the terms behind an objective that is a single variable.
#pragma once

#include "model/problem.h"

namespace mini {

// A hash of all the values but one.
inline uint64_t keyOf(vector<Value>& tuple, int slot) {
  tuple[slot] = 0;
  return std::accumulate(tuple.begin(), tuple.end(), 0UL, [](auto h, Value v) { return (h + v) * 0x9E3779B97F4A7C15; });
}

// In x + y + z + t = 10 over equal domains, no variable is the result of the others.
inline bool isResultOfSum(const Problem& problem, const Primitive& p, int slot) {
  if (p.kind != Primitive::kLinear || p.op != Op::Eq || std::abs(p.coeffs[slot]) != 1) return false;
  const auto width = [&](int x) { return problem.domains[x].max() - problem.domains[x].min(); };
  return p.vars.size() <= 3 || ranges::count_if(p.vars, [&](int x) { return width(x) >= width(p.vars[slot]); }) == 1;
}

// Models declare inputs before what is computed from them, so a primitive may only define its last-declared variable;
// that also rules out cycles.
struct Definitions {
  using Lookup = std::unordered_map<uint64_t, Value>;  // a table's results, by keyOf()

  explicit Definitions(const Problem& problem)
      : isInput(problem.domains.size(), true), uses(isInput.size()), results(problem.primitives.size(), {-1, nullptr}) {
    for (int i = 0; i < ssize(results); ++i, problem.poll()) {
      const Primitive& p = problem.primitives[i];
      if (p.role == Primitive::kImplied || p.bounds(problem.cost)) continue;
      for (int k = 0; const int x : p.scope()) uses[x].emplace_back(i, p.coeffs.empty() ? 0 : p.coeffs[k++]);
      const int slot = static_cast<int>(ranges::max_element(p.vars) - p.vars.begin());
      if (p.vars.empty() || !isInput[p.vars[slot]]) continue;
      const Lookup* lookup = p.table ? lookupOf(problem, p, slot) : nullptr;
      const bool isFunction = p.kind == Primitive::kFunction && slot + 1 == ssize(p.vars);
      if (lookup == nullptr && !isFunction && !isResultOfSum(problem, p, slot)) continue;
      results[i] = {slot, lookup};
      isInput[p.vars[slot]] = false;
    }
    for (int x = 0; x < ssize(isInput); ++x)
      if ((isInput[x] = isInput[x] && !uses[x].empty() && problem.domains[x].size() > 1)) inputs.push_back(x);
  }

  vector<int> inputs;
  vector<bool> isInput;
  vector<vector<pair<int, Value>>> uses;     // by variable: its primitives, each with its coefficient there
  vector<pair<int, const Lookup*>> results;  // by primitive: the slot that it computes, or -1

 private:
  // The other columns must never repeat, and take at least half of their combinations: a sparser table is a constraint
  // on them rather than a function.
  const Lookup* lookupOf(const Problem& problem, const Primitive& p, int slot) {
    const auto [it, isNew] = lookups_.try_emplace({p.table.get(), slot});
    const bool dense = problem.tuplesOver(p.vars) <= 2.0 * p.table->size() * problem.tuplesOver({p.vars[slot]});
    for (int row = 0; isNew && dense && p.table->allowed && row < p.table->size() && row == ssize(it->second); ++row) {
      vector<Value> tuple = map(iota(p.table->arity), [&](int i) { return p.table->at(row, i); });
      it->second.emplace(keyOf(tuple, slot), p.table->at(row, slot));
    }
    return ssize(it->second) == p.table->size() ? &it->second : nullptr;
  }

  std::map<pair<const Table*, int>, Lookup> lookups_;
};

// Rewrites an objective of one variable in the terms of a sum that defines it.
inline void expandObjective(Problem& problem) {
  if (problem.objective.size() != 1 || std::abs(problem.objective[0].coeff) != 1) return;
  for (const Primitive& p : problem.primitives) {
    const int slot = static_cast<int>(ranges::find(p.vars, problem.objective[0].var) - p.vars.begin());
    if (slot == ssize(p.vars) || !isResultOfSum(problem, p, slot)) continue;
    const Value factor = problem.objective[0].coeff * p.coeffs[slot];
    for (const auto [coeff, x] : p.terms()) problem.objective.push_back({-factor * coeff, x});
    problem.objective = merged(problem.objective);
    problem.offset += factor * p.constant;
    return;
  }
}

}  // namespace mini
