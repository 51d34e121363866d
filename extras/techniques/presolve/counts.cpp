// A sum of weights hides a count: if the three lightest items are too heavy together, at most two
// fit. That is a Chvátal-Gomory cut, or the extended cover of the lightest items (Balas, 1975).
// Counts add up across sums where weights do not, and make shorter reasons. One is derived where
// the weights are alike, since only there is it about as tight as its sum. It sorts each sum once.
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr Value kAlike = 2;  // the heaviest weighs less than this many of the lightest

// Each step of a variable away from its lighter end is an item.
optional<FullPrimitive> countIn(const FullProblem& problem, vector<Term> terms, Value limit) {
  const auto weightOf = [](Term term) { return std::abs(term.coeff); };
  const auto lightEnd = [&](Term term) {
    return term.coeff > 0 ? problem.domains[term.var].min() : problem.domains[term.var].max();
  };
  for (const Term term : terms) limit -= term.coeff * lightEnd(term);
  std::erase_if(terms, [&](Term term) { return problem.domains[term.var].size() == 1; });
  if (terms.size() < 3 || limit < 0) return nullopt;
  ranges::sort(terms, {}, weightOf);
  const Value lightest = weightOf(terms.front());
  const Value heaviest = weightOf(terms.back());
  if (lightest == heaviest || heaviest / kAlike >= lightest) return nullopt;
  Value most = 0;
  bool isFull = false;
  for (Term& term : terms) {
    const Value items = problem.domains[term.var].hull().size() - 1;
    const Value fitting = std::min(items, limit / weightOf(term));
    isFull = isFull || fitting < items;
    limit -= fitting * weightOf(term);
    term.coeff /= weightOf(term);
    most += fitting + term.coeff * lightEnd(term);
  }
  if (!isFull) return nullopt;
  return FullPrimitive{flat::Linear{merged(terms), Op::Le, most}};
}

}  // namespace

void deriveCounts(FullProblem& problem, Budget& /*budget*/) {
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    problem.poll();
    for (const auto& [terms, op, limit] : inequalitiesOf(problem.primitives[i])) {
      if (optional<FullPrimitive> count = countIn(problem, terms, limit)) {
        count->origin = problem.primitives[i].origin;
        problem.primitives.push_back(std::move(*count));
      }
    }
  }
  addRoleFrom(stated, Role::Implied, problem);
}

}  // namespace mini
