#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> beliefSearch(const Workspace& workspace);

}  // namespace mini
