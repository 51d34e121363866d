#include "extras/presolve/definitions.h"

#include "extras/presolve/passes.h"

namespace mini {
namespace {

constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // Fibonacci hashing

// In x + y + z + t = 10 over equal domains, no variable is the result of the others.
bool isResultOfSum(const Problem& problem, const Primitive& p, int slot) {
  if (p.kind != Primitive::Kind::Linear || p.op != Op::Eq || std::abs(p.coeffs[slot]) != 1)
    return false;
  const auto width = [&](int x) { return problem.domains[x].hull().size(); };
  const auto isAsWide = [&](int x) { return width(x) >= width(p.vars[slot]); };
  return p.vars.size() <= 3 || ranges::count_if(p.vars, isAsWide) == 1;
}

}  // namespace

optional<Lookup> Lookup::of(const Table& table, int slot) {
  if (!table.allowed() || table.size() == 0) return nullopt;
  Lookup lookup(table, slot);
  vector<Value> tuple(table.arity());
  for (int row = 0; row < table.size(); ++row) {
    for (int i = 0; i < table.arity(); ++i) tuple[i] = table.at(row, i);
    int& place = lookup.rows_[lookup.placeOf(tuple)];
    if (place >= 0 || ranges::count(tuple, Table::kStar) > 0) return nullopt;
    place = row;
  }
  return lookup;
}

optional<Value> Lookup::find(span<const Value> tuple) const {
  const int row = rows_[placeOf(tuple)];
  return row < 0 ? nullopt : optional(table_->at(row, slot_));
}

// Of the row that agrees with the tuple on all columns but the result's, or else a free place.
size_t Lookup::placeOf(span<const Value> tuple) const {
  std::uint64_t hash = 0;
  for (int i = 0; i < ssize(tuple); ++i)
    if (i != slot_) hash = (hash + tuple[i]) * kGoldenRatio;
  const auto agrees = [&](int row) {
    for (int i = 0; i < ssize(tuple); ++i)
      if (i != slot_ && table_->at(row, i) != tuple[i]) return false;
    return true;
  };
  size_t place = (hash >> 32) * rows_.size() >> 32;  // scales the high half, without a division
  while (rows_[place] >= 0 && !agrees(rows_[place]))
    place = place + 1 < rows_.size() ? place + 1 : 0;
  return place;
}

Definitions::Definitions(const Problem& problem)
    : isInput_(problem.variables(), true), definers_(problem.variables(), -1),
      uses_(problem.variables()), results_(problem.primitives.size()) {
  for (int i = 0; i < ssize(results_); ++i) {
    const Primitive& p = problem.primitives[i];
    if (p.role == Primitive::Role::Implied || Problem::boundsCost(p)) continue;
    const vector<int> scope = p.scope();
    for (size_t k = 0; k < scope.size(); ++k)
      uses_[scope[k]].push_back({i, p.coeffs.empty() ? 0 : p.coeffs[k]});
    if (!p.vars.empty()) results_[i] = findResult(problem, p);
    if (results_[i].slot < 0) continue;
    isInput_[p.vars[results_[i].slot]] = false;
    definers_[p.vars[results_[i].slot]] = i;
  }
  for (int x = 0; x < problem.variables(); ++x) {
    if (uses_[x].empty() || problem.domains[x].size() == 1) isInput_[x] = false;
    if (isInput_[x]) inputs_.push_back(x);
  }
}

// A table must list at least half of the combinations of its other columns: a sparser one is a
// constraint on them rather than a function.
Definitions::Result Definitions::findResult(const Problem& problem, const Primitive& p) {
  const int slot = static_cast<int>(ranges::max_element(p.vars) - p.vars.begin());
  if (!isInput_[p.vars[slot]] || ranges::count(p.vars, p.vars[slot]) > 1) return {};
  const bool isFunction = p.kind == Primitive::Kind::Function && slot + 1 == ssize(p.vars);
  if (isFunction || isResultOfSum(problem, p, slot)) return {slot};
  if (!p.table) return {};
  const double combinations = problem.tuplesOver(p.vars) / problem.tuplesOver({p.vars[slot]});
  if (combinations > 2.0 * p.table->size()) return {};
  const auto [entry, isNew] = lookups_.try_emplace({p.table.get(), slot});
  if (isNew) entry->second = Lookup::of(*p.table, slot);
  return entry->second ? Result{slot, &*entry->second} : Result{};
}

// Rewrites an objective of one variable in the terms of a sum that defines it.
void expandObjective(Problem& problem) {
  if (problem.objective.size() != 1 || std::abs(problem.objective[0].coeff) != 1) return;
  const Term whole = problem.objective[0];
  for (const Primitive& p : problem.primitives) {
    const int slot = static_cast<int>(ranges::find(p.vars, whole.var) - p.vars.begin());
    if (slot == ssize(p.vars) || !isResultOfSum(problem, p, slot)) continue;
    const Value factor = whole.coeff * p.coeffs[slot];
    for (const auto [coeff, x] : p.terms()) problem.objective.push_back({-factor * coeff, x});
    problem.objective = merged(problem.objective);
    problem.offset += factor * p.constant;
    return;
  }
}

}  // namespace mini
