// A first schedule, by the serial scheme (Kelley, 1963). The tasks are taken in order of latest
// start, and each starts as soon as the sums allow and all its resources have room. It knows no
// other constraint, so the result is only a proposal. A task costs a pass over the later ones.
#pragma once

#include "engine/engine.h"
#include "extras/globals/flat/full_problem.h"

namespace mini {

vector<Var> startsOf(const FullProblem& problem);  // of the tasks of all resources, each once

// A value for each variable, from the domains of the root. Nothing if some task finds no place.
optional<vector<Value>> listSchedule(const FullProblem& problem, Engine& engine,
                                     vector<Var> starts);

}  // namespace mini
