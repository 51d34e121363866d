// Branch and cut on the linear relaxation (Padberg and Rinaldi, 1991), with learning. The root gets
// rounds of cuts while its bound rises, and later a part of the search's work. Before each run, a
// short dive looks for a solution.
#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> relaxedSearches(const Workspace& workspace);

}  // namespace mini
