// The passes of presolve. Each rewrites the flat problem, and its file explains how.
#pragma once

#include <set>

#include "extras/portfolio/budget.h"
#include "extras/primitives/primitives.h"

namespace mini {

using Cliques = std::set<vector<int>>;  // of variables that must all differ

void mergeAliases(Problem& problem, Budget& budget);
void expandObjective(Problem& problem, Budget& budget);
void recoverTours(Problem& problem, Budget& budget);
void orderPairs(Problem& problem, Budget& budget);
void lineariseWide(Problem& problem, Budget& budget);
void applyDivisibility(Problem& problem, Budget& budget);
Cliques findCliques(const Problem& problem, Budget& budget);
void recoverCliques(Problem& problem, Budget& budget);
void deriveCounts(Problem& problem, Budget& budget);
void restateAsClauses(Problem& problem, Budget& budget);
void recoverMachines(Problem& problem, Budget& budget);
void addGuards(Problem& problem, Budget& budget);
void eliminateParities(Problem& problem, Budget& budget);

struct Pass {
  const char* name;  // as a value of --skip
  void (*run)(Problem&, Budget&);
  double steps = HUGE_VAL;  // after so many, it makes do with what it has found
};

vector<Pass> passesFor(const Options& options);  // in order
void apply(const Pass& pass, Problem& problem, const Options& options);
void presolve(Problem& problem, const Options& options);  // runs them

}  // namespace mini
