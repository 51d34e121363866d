#include "extras/presolve/passes.h"

#include "api/limits.h"

namespace mini {
namespace {

constexpr double kMostBytes = 64 * kMebibyte;  // that one pass may add to the search

// Symmetries are sought in the problem as it stands here, since what is derived has fewer.
void noteOriginal(Problem& problem, Budget& /*budget*/) {
  problem.originalVariables = problem.variables();
  problem.originalPrimitives = problem.primitives.size();
}

constexpr Pass kPasses[] = {
    {"aliases", mergeAliases},
    {"objective", expandObjective},
    {"tours", recoverTours},
    {"original", noteOriginal},
    {"areas", addAreas},
    {"pairs", orderPairs},
    {"linearise", lineariseWide},
    {"divisibility", applyDivisibility, 2e7},
    {"cliques", recoverCliques, 3e7},
    {"counts", deriveCounts},
    {"clauses", restateAsClauses},
    {"machines", recoverMachines, 1e7},
    {"guards", addGuards, 5e6},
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
  if (switches.at("presolve") == "on") ranges::copy_if(kPasses, std::back_inserter(passes), isWanted);
  return passes;
}

void apply(const Pass& pass, Problem& problem, const Options& options) {
  if (problem.contradiction) return;
  Work work;
  work.setPoll(problem.poll);
  Budget budget(work, pass.steps, std::min(kMostBytes, bytesLeft(options) / 4));
  const auto mark = [&] { Value h = problem.primitives.size() + problem.objective.size() + problem.costStep; for (auto& d : problem.domains) h += d.size(); for (auto& p : problem.primitives) h += p.constant + int(p.kind); return h; };  //KNOB
  const Value before = getenv("LOG") ? mark() : 0;  //KNOB
  pass.run(problem, budget);
  if (getenv("LOG") && (mark() != before || problem.contradiction)) fprintf(stderr, "PASS %s\n", pass.name);  //KNOB
}

void presolve(Problem& problem, const Options& options) {
  for (const Pass& pass : passesFor(options)) apply(pass, problem, options);
}

}  // namespace mini
