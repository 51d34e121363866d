// Decomposition as an arm. If the tree that it finds is of no use, it has no more work, unless a
// longer look might find a better tree. So it costs little on a wide problem.
#pragma once

#include "extras/techniques/portfolio/arm.h"

namespace mini {

vector<ArmPlan> decomposition(const Workspace& workspace);

// Of the best tree that a short look finds.
int widthOf(const FullProblem& problem);

}  // namespace mini
