// The passes of presolve. Each rewrites the flat problem, and its file explains how.
#pragma once

#include "extras/globals/flat/evaluation.h"
#include "extras/techniques/portfolio/budget.h"

namespace mini {

using Cliques = std::set<vector<int>>;  // of variables that must all differ

void mergeAliases(FullProblem& problem, Budget& budget);
void expandObjective(FullProblem& problem, Budget& budget);
void recoverTours(FullProblem& problem, Budget& budget);
void orderPairs(FullProblem& problem, Budget& budget);
void lineariseWide(FullProblem& problem, Budget& budget);
void applyDivisibility(FullProblem& problem, Budget& budget);
Cliques findCliques(const FullProblem& problem, Budget& budget);
void recoverCliques(FullProblem& problem, Budget& budget);
void deriveCounts(FullProblem& problem, Budget& budget);
void restateAsClauses(FullProblem& problem, Budget& budget);
void recoverMachines(FullProblem& problem, Budget& budget);
void restatePermutations(FullProblem& problem, Budget& budget);
void addShadows(FullProblem& problem, Budget& budget);
void addGuards(FullProblem& problem, Budget& budget);
void eliminateParities(FullProblem& problem, Budget& budget);

struct Pass {
  const char* name;  // as a value of --skip
  void (*run)(FullProblem&, Budget&);
  double steps = HUGE_VAL;  // after so many, it makes do with what it has found
};

vector<Pass> passesFor(const Options& options);  // in order
void apply(const Pass& pass, FullProblem& problem, const Options& options);
void presolve(FullProblem& problem, const Options& options);  // runs them

}  // namespace mini
