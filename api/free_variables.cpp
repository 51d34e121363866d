#include "api/free_variables.h"

#include "api/catalogue.h"

namespace mini {

void fixUnusedVariables(const Instance& instance, Problem& problem) {
  vector<bool> used(instance.variables());
  for (const Constraint& constraint : instance.constraints())
    for (const int x : variablesIn(constraint.operands())) used[x] = true;
  if (instance.objective())
    for (const int x : variablesIn(span(&instance.objective()->expr, 1))) used[x] = true;
  for (int x = 0; x < instance.variables(); ++x)
    if (!used[x]) problem.restrict(x, {-kMaxValue, instance.domainOf(x).min()});
}

// What is only implied does not constrain a variable of the instance.
Natural setAsideFreeVariables(Problem& problem) {
  vector<bool> used(problem.variables());
  for (const Primitive& p : problem.primitives)
    for (const int x : p.scope())
      if (catalogue().isClassic || catalogue().isStated(p) || x >= ssize(problem.aliases))
        used[x] = true;
  Natural copies = 1;
  Value factor = 1;  // long products are costly, so small factors are gathered first
  for (int x = 0; x < problem.variables(); ++x) {
    problem.poll();
    IntSet& domain = problem.domains[x];
    if (used[x]) continue;
    if (factor > kMaxMagnitude / domain.size()) {
      copies = factor * copies;
      factor = 1;
    }
    factor *= domain.size();
    domain = IntSet(domain.min(), domain.min());
  }
  return factor * copies;
}

}  // namespace mini
