#include "extras/techniques/presolve/definitions.h"

namespace mini {
namespace {

constexpr double kStepsForCycles = 3e6;

Value coeffOf(const flat::Linear& sum, int x) {
  const auto term = ranges::find(sum.terms, x, &Term::var);
  return term == sum.terms.end() ? 0 : term->coeff;
}

const flat::Linear* asEquation(const FullPrimitive& p) {
  const auto* sum = p.as<flat::Linear>();
  return sum != nullptr && sum->op == Op::Eq ? sum : nullptr;
}

}  // namespace

Value coeffAsResult(const FullProblem& problem, const FullPrimitive& p, int x) {
  const flat::Linear* sum = asEquation(p);
  if (sum == nullptr || std::abs(coeffOf(*sum, x)) != 1) return 0;
  const auto isAsWide = [&](Term term) { return problem.spanOf(term.var) >= problem.spanOf(x); };
  const bool isResult = sum->terms.size() <= 3 || ranges::count_if(sum->terms, isAsWide) == 1;
  return isResult ? coeffOf(*sum, x) : 0;
}

optional<Lookup> Lookup::of(const Table& table, int slot) {
  if (!table.allowed() || table.size() == 0) return nullopt;
  Lookup lookup(table, slot);
  vector<Value> tuple(table.arity());
  for (int row = 0; row < table.size(); ++row) {
    for (int i = 0; i < table.arity(); ++i) tuple[i] = table.at(row, i);
    int& place = lookup.rows_[lookup.placeOf([&](int i) { return tuple[i]; })];
    if (place >= 0 || ranges::count(tuple, Table::kStar) > 0) return nullopt;
    place = row;
  }
  return lookup;
}

// Models mostly declare inputs before what is computed from them, and in that order there can be no
// cycle. So those definitions go first.
Definitions::Definitions(const FullProblem& problem)
    : problem_(problem), isInput_(problem.variables()), definers_(problem.variables(), -1),
      uses_(problem.variables()), scopes_(mapped(problem.primitives, &FullPrimitive::scope)),
      results_(scopes_.size()), budget_(work_, kStepsForCycles) {
  vector<int> counted = numbersBelow(results_.size());
  std::erase_if(counted, [&](int i) { return !isStated(problem, problem.primitives[i]); });
  for (const int i : counted) {
    for (const int x : scopes_[i]) uses_[x].push_back(i);
    defineLastVariable(i);
  }
  for (const int i : counted) defineAnyVariable(i);
  for (int x = 0; x < problem.variables(); ++x) {
    isInput_[x] = definers_[x] < 0 && !uses_[x].empty() && problem.domains[x].size() > 1;
    if (isInput_[x]) inputs_.push_back(x);
  }
}

void Definitions::defineLastVariable(int primitive) {
  const FullPrimitive& p = problem_.primitives[primitive];
  const vector<int>& scope = scopes_[primitive];
  if (scope.empty() || (p.defines >= 0 && p.defines != ranges::max(scope))) return;
  tryToDefine(primitive, ranges::max(scope));
}

// Of an equation that does not say what it defines, that is taken to be its last free variable.
void Definitions::defineAnyVariable(int primitive) {
  const FullPrimitive& p = problem_.primitives[primitive];
  int x = p.defines;
  if (p.defines < 0 && asEquation(p) != nullptr)
    for (const int y : scopes_[primitive])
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
    for (const int y : scopes_[number]) {
      budget_.spend(1);
      if (y == x && number != primitive) return true;
      if (definers_[y] >= 0 && seen.insert(definers_[y]).second) open.push_back(definers_[y]);
    }
  }
  return !open.empty();
}

void Definitions::tryToDefine(int primitive, int x) {
  const FullPrimitive& p = problem_.primitives[primitive];
  if (definers_[x] >= 0 || ranges::count(scopes_[primitive], x) != 1) return;
  const Lookup* lookup = nullptr;
  bool follows = p.defines == x;
  if (const auto* extension = p.as<flat::Extension>()) {
    lookup = lookupFor(*extension, x);
    follows = lookup != nullptr;
  } else if (const flat::Linear* sum = asEquation(p)) {
    follows = std::abs(follows ? coeffOf(*sum, x) : coeffAsResult(problem_, p, x)) == 1;
  }
  if (!follows) return;
  results_[primitive] = {x, lookup};
  definers_[x] = primitive;
}

// A table must list at least half of the combinations of its other columns: a sparser one is a
// constraint on them rather than a function.
const Lookup* Definitions::lookupFor(const flat::Extension& extension, int x) {
  const auto& [columns, table] = extension;
  const double combinations = problem_.tuplesOver(columns) / problem_.tuplesOver({x});
  if (combinations > 2.0 * table->size()) return nullptr;
  const int slot = narrow(ranges::find(columns, x) - columns.begin());
  const auto [entry, isNew] = lookups_.try_emplace({table.get(), slot});
  if (isNew) entry->second = Lookup::of(*table, slot);
  return entry->second ? &*entry->second : nullptr;
}

optional<Value> Definitions::valueOf(int primitive, const vector<Value>& values) const {
  const FullPrimitive& p = problem_.primitives[primitive];
  if (const auto* extension = p.as<flat::Extension>())
    return results_[primitive].lookup->find([&](int i) { return values[extension->columns[i]]; });
  const auto* sum = p.as<flat::Linear>();
  if (sum == nullptr) return mini::resultOf(p, values);
  const int result = results_[primitive].var;
  Value rest = sum->constant;
  for (const auto [coeff, x] : sum->terms)
    if (x != result) rest -= coeff * values[x];
  return rest * coeffOf(*sum, result);
}

}  // namespace mini
