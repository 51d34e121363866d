// The passes of presolve. Each rewrites the flat problem, and its file explains how.
#pragma once

#include <set>

#include "model/problem.h"

namespace mini {

using Cliques = std::set<vector<int>>;  // of variables that must all differ

void mergeAliases(Problem& problem);
void simplifySums(Problem& problem);
void splitWideChoices(Problem& problem);
void expandObjective(Problem& problem);
Cliques recoverCliques(Problem& problem);
void breakValueSymmetry(Problem& problem, Cliques cliques);  // it loses solutions
void restateAsClauses(Problem& problem);
void eliminateParities(Problem& problem);

}  // namespace mini
