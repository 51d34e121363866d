#pragma once

#include "extras/portfolio/decomposer.h"

namespace mini {

// Solvers for a part of a problem, or for a simpler question about it, under the options of the
// whole.
Decomposer::MakeSolver partSolverFor(Options options, Goal goal);

}  // namespace mini
