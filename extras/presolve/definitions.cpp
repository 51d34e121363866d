#include "extras/presolve/definitions.h"

#include "extras/presolve/passes.h"

namespace mini {
namespace {

constexpr double kStepsForCycles = 3e6;
constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // Fibonacci hashing

// In x + y + z + t = 10 over equal domains, no variable is the result of the others.
bool isResultOfSum(const Problem& problem, const Primitive& p, int slot) {
  if (p.kind != Primitive::Kind::Linear || p.op != Op::Eq || std::abs(p.coeffs[slot]) != 1)
    return false;
  const auto width = [&](int x) { return problem.domains[x].hull().size(); };
  const auto isAsWide = [&](int x) { return width(x) >= width(p.vars[slot]); };
  return p.vars.size() <= 3 || ranges::count_if(p.vars, isAsWide) == 1;
}

int slotOf(const Primitive& p, int x) {
  return narrow(ranges::find(p.vars, x) - p.vars.begin());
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

bool Definitions::counts(const Primitive& p) {
  using enum Primitive::Role;
  return p.role == Stated || p.role == Restated || (p.role == Summary && !p.isGlobal());
}

// Models mostly declare inputs before what is computed from them, and in that order there can be no
// cycle. So those definitions go first.
Definitions::Definitions(const Problem& problem)
    : problem_(problem), isInput_(problem.variables()), definers_(problem.variables(), -1),
      uses_(problem.variables()), results_(problem.primitives.size()), budget_(work_, kStepsForCycles) {
  vector<int> counted = numbersBelow(results_.size());
  std::erase_if(counted, [&](int i) { return !counts(problem.primitives[i]); });
  for (const int i : counted) {
    for (const int x : problem.primitives[i].scope()) uses_[x].push_back(i);
    defineLastVariable(i);
  }
  for (const int i : counted) defineAnyVariable(i);
  for (int x = 0; x < problem.variables(); ++x) {
    isInput_[x] = definers_[x] < 0 && !uses_[x].empty() && problem.domains[x].size() > 1;
    if (isInput_[x]) inputs_.push_back(x);
  }
}

void Definitions::defineLastVariable(int primitive) {
  const Primitive& p = problem_.primitives[primitive];
  const vector<int> scope = p.scope();
  if (scope.empty() || (p.defines >= 0 && p.defines != ranges::max(scope))) return;
  tryToDefine(primitive, ranges::max(scope));
}

// Of an equation that does not say what it defines, that is taken to be its last free variable.
void Definitions::defineAnyVariable(int primitive) {
  const Primitive& p = problem_.primitives[primitive];
  int x = p.defines;
  if (p.defines < 0 && p.kind == Primitive::Kind::Linear && p.op == Op::Eq)
    for (const int y : p.vars)
      if (definers_[y] < 0 && problem_.domains[y].size() > 1) x = y;
  if (x < 0 || results_[primitive].var >= 0 || definers_[x] >= 0) return;
  if (!dependsOn(primitive, x)) tryToDefine(primitive, x);
}

// Through the definitions of its other variables. When the budget is spent, it says that it does.
bool Definitions::dependsOn(int primitive, int x) {
  vector<int> open = {primitive};
  std::set<int> seen = {primitive};
  while (!open.empty() && !budget_.isSpent()) {
    const int number = open.back();
    open.pop_back();
    for (const int y : problem_.primitives[number].scope()) {
      budget_.spend(1);
      if (y == x && number != primitive) return true;
      if (definers_[y] >= 0 && seen.insert(definers_[y]).second) open.push_back(definers_[y]);
    }
  }
  return !open.empty();
}

void Definitions::tryToDefine(int primitive, int x) {
  const Primitive& p = problem_.primitives[primitive];
  if (definers_[x] >= 0 || ranges::count(p.scope(), x) != 1) return;
  const Lookup* lookup = p.table ? lookupFor(p, x) : nullptr;
  const bool isSum = p.kind == Primitive::Kind::Linear && p.op == Op::Eq;
  bool follows = p.defines == x;
  if (p.table) follows = lookup != nullptr;
  else if (isSum && follows) follows = std::abs(p.coeffs[slotOf(p, x)]) == 1;
  else if (isSum) follows = isResultOfSum(problem_, p, slotOf(p, x));
  if (!follows) return;
  results_[primitive] = {x, lookup};
  definers_[x] = primitive;
}

// A table must list at least half of the combinations of its other columns: a sparser one is a
// constraint on them rather than a function.
const Lookup* Definitions::lookupFor(const Primitive& table, int x) {
  const double combinations = problem_.tuplesOver(table.vars) / problem_.tuplesOver({x});
  if (combinations > 2.0 * table.table->size()) return nullptr;
  const auto [entry, isNew] = lookups_.try_emplace({table.table.get(), slotOf(table, x)});
  if (isNew) entry->second = Lookup::of(*table.table, slotOf(table, x));
  return entry->second ? &*entry->second : nullptr;
}

// Rewrites an objective of one variable in the terms of a sum that defines it.
void expandObjective(Problem& problem, Budget& /*budget*/) {
  if (problem.objective.size() != 1 || std::abs(problem.objective[0].coeff) != 1) return;
  const Term whole = problem.objective[0];
  for (const Primitive& p : problem.primitives) {
    const int slot = slotOf(p, whole.var);
    if (slot == ssize(p.vars) || !isResultOfSum(problem, p, slot)) continue;
    const Value factor = whole.coeff * p.coeffs[slot];
    for (const auto [coeff, x] : p.terms()) problem.objective.push_back({-factor * coeff, x});
    problem.objective = merged(problem.objective);
    problem.offset += factor * p.constant;
    return;
  }
}

}  // namespace mini
