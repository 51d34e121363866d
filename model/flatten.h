// From the instance as read to the flat problem.
#pragma once

#include "model/instance.h"
#include "model/problem.h"

namespace mini {

// Reduces the listed constraints to primitives, and gives the problem its costs if `optimize` is
// set. The problem refers to the instance, which must outlive it.
Problem flatten(const Instance& instance, const vector<int>& constraints, bool optimize,
                std::function<void()> poll, bool observed = false);

// The last step before posting, after any presolve. It does nothing without an objective.
void addCostVariable(Problem& problem);

}  // namespace mini
