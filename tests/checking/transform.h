// Other ways to write an instance, which must keep its answer.
#pragma once

#include "tests/support/answers.h"

namespace mini::test {

// Shuffles and renames the variables, shuffles the constraints and their terms, and turns each
// value v into scale * v + shift. An instance with global constraints is only shuffled, so it must
// have each variable and each constraint on a line of its own.
Case transformed(const Case& original, Generator& g);

}  // namespace mini::test
