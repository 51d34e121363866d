#include "extras/techniques/presolve/passes.h"

#include "extras/techniques/portfolio/limits.h"

namespace mini {
namespace {

constexpr double kMostBytes = 64 * kMebibyte;  // that one pass may add to the search

// Symmetries are sought in the problem as it stands here, since what is derived has fewer.
void noteOriginal(FullProblem& problem, Budget& /*budget*/) {
  problem.originalVariables = problem.variables();
  problem.originalPrimitives = problem.primitives.size();
}

constexpr Pass kPasses[] = {
    {"aliases", mergeAliases},
    {"objective", expandObjective},
    {"tours", recoverTours},
    {"original", noteOriginal},
    {"pairs", orderPairs},
    {"linearise", lineariseWide},
    {"divisibility", applyDivisibility, 2e7},
    {"cliques", recoverCliques, 3e7},
    {"counts", deriveCounts},
    {"clauses", restateAsClauses},
    {"machines", recoverMachines, 1e7},
    {"shadows", addShadows},
    {"guards", addGuards, 5e6},
    {"permutations", restatePermutations},
    {"parity", eliminateParities, 5e7},
};

}  // namespace

vector<Pass> passesFor(const Options& options) {
  const std::map<string, string> switches = options.switches();
  const auto isWanted = [&](const Pass& pass) {
    if (switches.contains(pass.name) && switches.at(pass.name) == "off") return false;
    return cat(",", switches.at("skip"), ",").find(cat(",", pass.name, ",")) == string::npos;
  };
  vector<Pass> passes;
  if (switches.at("presolve") == "on")
    ranges::copy_if(kPasses, std::back_inserter(passes), isWanted);
  return passes;
}

void apply(const Pass& pass, FullProblem& problem, const Options& options) {
  if (problem.contradiction) return;
  Work work;
  work.setPoll(problem.poll);
  Budget budget(work, pass.steps, std::min(kMostBytes, bytesLeft(options) / 4));
  pass.run(problem, budget);
}

void presolve(FullProblem& problem, const Options& options) {
  for (const Pass& pass : passesFor(options)) apply(pass, problem, options);
}

}  // namespace mini
