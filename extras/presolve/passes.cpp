#include "extras/presolve/passes.h"

#include "extras/symmetry/breaking.h"

namespace mini {

constexpr Pass kPasses[] = {
    {"aliases", mergeAliases},
    {"objective", expandObjective},
    {"tours", recoverTours},
    {.name = "symmetry", .run = breakSymmetries, .hasSwitch = true, .losesSolutions = true},
    {"areas", addAreas},
    {"pairs", orderPairs},
    {"linearise", lineariseWide},
    {"divisibility", applyDivisibility},
    {.name = "cliques", .run = recoverCliques, .hasSwitch = true},
    {"counts", deriveCounts},
    {.name = "clauses", .run = restateAsClauses, .hasSwitch = true},
    {"machines", recoverMachines},
    {"guards", addGuards},
    {.name = "parity", .run = eliminateParities, .hasSwitch = true},
};

vector<Pass> passesFor(const Options& options) {
  const auto isWanted = [&](const Pass& pass) {
    if (pass.losesSolutions && isEnumerating(options.goal)) return false;
    return !pass.hasSwitch || options.get(pass.name) == "on";
  };
  vector<Pass> passes;
  if (options.get("presolve") == "on")
    ranges::copy_if(kPasses, std::back_inserter(passes), isWanted);
  return passes;
}

void presolve(Problem& problem, const Options& options) {
  for (const Pass& pass : passesFor(options))
    if (!problem.contradiction) pass.run(problem);
}

}  // namespace mini
