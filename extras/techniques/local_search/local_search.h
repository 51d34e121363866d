// The arms that look for solutions, and prove nothing.
#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> firstSchedule(const Workspace& workspace);
vector<ArmPlan> localSearches(const Workspace& workspace);

}  // namespace mini
