// Variables that are in no constraint.
#pragma once

#include "model/instance.h"
#include "model/natural.h"
#include "model/problem.h"

namespace mini {

// Gives each variable that the instance never mentions its least value.
void fixUnusedVariables(const Instance& instance, Problem& problem);

// A variable in no primitive multiplies the count, so it need not be enumerated. Fixes those, and
// returns the factor.
Natural setAsideFreeVariables(Problem& problem);

}  // namespace mini
