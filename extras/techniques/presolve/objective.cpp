// An objective of one variable hides its terms from the heuristics and the relaxation. If a sum
// defines that variable, the objective is also written in the terms of that sum.
#include "extras/techniques/presolve/definitions.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {

void expandObjective(FullProblem& problem, Budget& /*budget*/) {
  if (problem.objective.size() != 1 || std::abs(problem.objective[0].coeff) != 1) return;
  const Term whole = problem.objective[0];
  for (const FullPrimitive& p : problem.primitives) {
    const Value factor = whole.coeff * coeffAsResult(problem, p, whole.var);
    if (factor == 0) continue;
    const flat::Linear& sum = *p.as<flat::Linear>();
    for (const auto [coeff, x] : sum.terms) problem.objective.push_back({-factor * coeff, x});
    problem.objective = merged(problem.objective);
    problem.offset += factor * sum.constant;
    return;
  }
}

}  // namespace mini
