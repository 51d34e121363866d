// An allDifferent with as many values as variables is a *permutation*: some variable takes each
// value. That is a clause, from which the search can learn. Better still is a *dual* variable that
// says which, tied to the others by two clauses for each place (Hnich, Smith and Walsh, JAIR 2004).
// The search can then branch on a value that has few places left. It takes a step for each place.
#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr Value kLongestPermutation = 400;
constexpr size_t kMostPlaces = 128;  // for a dual, which hears of each removal on its own
constexpr double kBytesPerTest = 80;
constexpr double kBytesPerLink = 600;

void addDual(const vector<Test>& places, FullBuilder& builder) {
  const int dual = builder.fresh({0, ssize(places) - 1});
  builder.noteMeaning(dual, [&] {
    const auto rankIfTaken = [&](int i) { return expressionOf(places[i]) * i; };
    return join(Op::Add, mapped(numbersBelow(places.size()), rankIfTaken));
  });
  for (int i = 0; i < ssize(places); ++i) {
    builder.clause({!places[i], {dual, Op::Eq, i}});
    builder.clause({places[i], {dual, Op::Ne, i}});
  }
}

void requireTaken(Value v, const vector<int>& vars, bool wantsDual, FullBuilder& builder,
                  Budget& budget) {
  vector<Test> places;
  for (const int x : vars) {
    if (!builder.domain(x).contains(v)) continue;
    if (builder.domain(x).size() == 1) return;
    places.push_back({x, Op::Eq, v});
  }
  wantsDual = wantsDual && places.size() > 2 && places.size() <= kMostPlaces;
  const double bytes = (wantsDual ? kBytesPerLink : kBytesPerTest) * real(places.size());
  if (!budget.hasRoomFor(bytes)) return;
  budget.allocate(bytes);
  if (wantsDual) addDual(places, builder);
  else builder.clause(places);
}

// Takes the values of the fixed variables from the others.
void spreadFixed(const FullPrimitive& allDifferent, FullProblem& problem) {
  vector<Value> taken;
  for (const int x : allDifferent.scope())
    if (problem.domains[x].size() == 1) taken.push_back(problem.domains[x].min());
  const IntSet others = ~IntSet(taken);
  for (const int x : allDifferent.scope())
    if (problem.domains[x].size() > 1) problem.restrict(x, others, allDifferent.origin);
}

}  // namespace

// With an objective, the duals slow the search more than they help it.
void restatePermutations(FullProblem& problem, Budget& budget) {
  const auto isPermutation = [&](const FullPrimitive& p) {
    if (p.as<flat::AllDifferent>() == nullptr || ssize(p.scope()) > kLongestPermutation)
      return false;
    return problem.valuesOf(p.scope()).size() == ssize(p.scope());
  };
  vector<FullPrimitive> permutations;
  ranges::copy_if(problem.primitives, std::back_inserter(permutations), isPermutation);
  double places = 0;
  for (const FullPrimitive& p : permutations) spreadFixed(p, problem);
  for (const FullPrimitive& p : permutations)
    for (const int x : p.scope()) places += real(problem.domains[x].size());
  const bool wantsDuals = budget.hasRoomFor(kBytesPerLink * places) && !problem.hasCost();
  FullBuilder builder(problem);
  const size_t stated = problem.primitives.size();
  const int firstDual = problem.variables();
  for (const FullPrimitive& p : permutations) {
    builder.setOrigin(p.origin, {});
    for (const Value v : problem.valuesOf(p.scope()).values())
      requireTaken(v, p.scope(), wantsDuals, builder, budget);
  }
  problem.duals = {firstDual, problem.variables() - 1};
  addRoleFrom(stated, Role::Implied | Role::Unrelaxed, problem);
}

}  // namespace mini
