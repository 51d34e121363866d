// Costs, distances and products are variables in a flat model, but they follow from others. Knowing which lets the
// search work on the inputs alone, and see the terms behind an objective that is a single variable.
#pragma once

#include "model/problem.h"

namespace mini {

using Lookup = vector<int>;  // a hash table of a Table's rows, with -1 in its free places

// The place of the row that agrees with the tuple on all columns but one, or else a free place.
inline size_t placeOf(const Lookup& rows, const Table& table, const vector<Value>& tuple, int slot) {
  uint64_t at = 0;
  for (int i = 0; i < table.arity; ++i) at = (at + (i == slot ? 0 : tuple[i])) * 0x9E3779B97F4A7C15;
  const auto agrees = [&](int i) { return i == slot || table.at(rows[at], i) == tuple[i]; };
  for (at = (at >> 32) * rows.size() >> 32; rows[at] >= 0 && !all_of(iota(table.arity), agrees);) ++at %= rows.size();
  return at;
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
    if (isNew && dense && p.table->allowed) it->second.assign(2UL * p.table->size(), -1);
    for (int row = 0; isNew && !it->second.empty() && row < p.table->size(); ++row) {
      const vector<Value> tuple = map(iota(p.table->arity), [&](int i) { return p.table->at(row, i); });
      if (exchange(it->second[placeOf(it->second, *p.table, tuple, slot)], row) >= 0) it->second = Lookup();
    }
    return it->second.empty() ? nullptr : &it->second;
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
