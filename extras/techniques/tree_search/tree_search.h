// Complete search with restarts. After a solution it may take *strides*: its first decision aims at
// a larger improvement each time, for as long as that succeeds, so a wide objective is crossed in a
// logarithmic number of steps.
#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> treeSearches(const Workspace& workspace);

}  // namespace mini
