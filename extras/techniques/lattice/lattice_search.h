// Bounds say little of a system of linear equations in integers, and a reduced basis says much
// (Aardal, Hurkens and Lenstra, 2000). This looks for its solutions near the middle of the domains,
// as the points of a lattice, and proposes those that lie within them. It proves nothing.
#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> latticeSearch(const Workspace& workspace);

}  // namespace mini
