// The passes of presolve. Each rewrites the flat problem, and its file explains how.
#pragma once

#include <set>

#include "model/problem.h"

namespace mini {

using Cliques = std::set<vector<int>>;  // of variables that must all differ

void mergeAliases(Problem& problem);
void expandObjective(Problem& problem);
void recoverTours(Problem& problem);
void addAreas(Problem& problem);
void orderPairs(Problem& problem);
void lineariseWide(Problem& problem);
void applyDivisibility(Problem& problem);
Cliques findCliques(const Problem& problem);
void recoverCliques(Problem& problem);
void deriveCounts(Problem& problem);
void restateAsClauses(Problem& problem);
void recoverMachines(Problem& problem);
void addGuards(Problem& problem);
void eliminateParities(Problem& problem);

struct Pass {
  const char* name;  // of its switch, if it has one
  void (*run)(Problem&);
  bool hasSwitch = false;
  bool losesSolutions = false;  // but never all the best ones
};

// Those that the options ask for, in order. None may run on a problem that has a contradiction.
vector<Pass> passesFor(const Options& options);
void presolve(Problem& problem, const Options& options);  // runs them

}  // namespace mini
