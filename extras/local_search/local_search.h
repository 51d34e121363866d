// The arms that look for solutions, and prove nothing.
#pragma once

#include "extras/portfolio/arm.h"

namespace mini {

vector<ArmPlan> localSearches(const Workspace& workspace);

}  // namespace mini
