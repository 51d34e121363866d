#include "extras/techniques/decomposition/network.h"

namespace mini {
namespace {

constexpr int kStepsPerItem = 50;
constexpr double kBytesPerItem = 200;

// An extremum only sums up other primitives.
bool isItem(const FullProblem& problem, const FullPrimitive& p) {
  return isStated(problem, p) && p.as<flat::Extremum>() == nullptr;
}

IntSet domainIn(const Store& store, Var x, const IntSet& declared) {
  const Domain& d = store.domain(x);
  if (d.size == declared.size()) return declared;
  if (!d.listed()) return declared & IntSet(d.min, d.max);
  vector<Value> values;
  for (const int a : d.indices()) values.push_back(d.value(a));
  return declared & IntSet(values);  // the store may keep gaps as clauses instead
}

// The equation of a variable that does nothing but hold the objective, if there is one. Without it,
// that variable's bounds are lost, so the best solution may turn out to be none.
const FullPrimitive* totalOf(const FullProblem& problem) {
  if (problem.costs.size() != 1 || problem.objective == problem.costs[0].terms) return nullptr;
  const Var total = problem.costs[0].terms[0].var;
  const auto usesIt = [&](const FullPrimitive& p) {
    return isItem(problem, p) && ranges::count(p.scope(), total) > 0;
  };
  if (ranges::count_if(problem.primitives, usesIt) != 1) return nullptr;
  return &*ranges::find_if(problem.primitives, usesIt);
}

}  // namespace

vector<IntSet> domainsAtRoot(const Context& context) {
  return mapped(numbersBelow(context.problem.variables()),
                [&](Var x) { return domainIn(context.engine, x, context.problem.domains[x]); });
}

Network::Network(const FullProblem& problem, vector<IntSet> given, Budget& budget)
    : Draft{std::move(given)}, hasCost_(problem.hasCost()), addsCosts_(problem.costs.size() <= 1),
      leastCost_(hasCost_ ? problem.domains[problem.cost].min() : 0) {
  budget.allocate(kBytesPerItem * real(problem.primitives.size() + domains.size()));
  budget.spend(kStepsPerItem * problem.primitives.size());
  const FullPrimitive* total = totalOf(problem);
  for (const FullPrimitive& p : problem.primitives)
    if (isItem(problem, p) && &p != total) add(&p, {}, p.scope());
  if (addsCosts_) {
    add(nullptr, {{}, problem.offset}, {});
    for (const Term term : problem.objective) add(nullptr, {{term}}, {term.var});
  } else {
    for (const LinearSum& sum : problem.costs) add(nullptr, sum, mapped(sum.terms, &Term::var));
  }
  for (const Var x : problem.aliases)
    if (domains[x].size() > 1 && (total == nullptr || x != problem.costs[0].terms[0].var))
      members_.push_back(x);
  members_ = distinct(members_);
}

void Network::add(const FullPrimitive* constraint, LinearSum cost, vector<Var> vars) {
  std::erase_if(vars, [&](Var x) { return domains[x].size() == 1; });
  items_.push_back({constraint, std::move(cost), distinct(vars)});
  ranges::copy(vars, std::back_inserter(members_));
}

}  // namespace mini
