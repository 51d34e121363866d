// Symmetries are broken during the search, at the root, and not before it: most problems are solved
// sooner than their symmetries are found. What has been learnt by then follows from the problem as
// stated, so it stays true.
#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> symmetryBreaking(const Workspace& workspace);

}  // namespace mini
