// The solver's way from an instance to its answer, with a witness at each step.
#pragma once

#include "extras/techniques/portfolio/settings.h"
#include "extras/techniques/presolve/passes.h"
#include "tests/checking/witness.h"
#include "tests/support/answers.h"

namespace mini::test {

// `solution` has a value for each variable of the instance; the better it is, the longer it lasts.
// It throws Lost at the first step that rules it out, and Unfinished at the time limit. Where
// symmetries are broken, its canonical image takes over.
Answer byWitnessedRun(const FullInstance& instance, vector<Value> solution, const Options& options);
Answer byWitnessedRun(const FullInstance& instance, vector<Value> solution, const Options& options,
                      const vector<Pass>& passes, const Inspector& extra);

}  // namespace mini::test
