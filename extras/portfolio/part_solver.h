#pragma once

#include "extras/portfolio/decomposer.h"

namespace mini {

// Solvers for the parts of a decomposition, under the options of the whole. Null if those rule
// decomposition out.
Decomposer::MakeSolver partSolverFor(Options options);

}  // namespace mini
