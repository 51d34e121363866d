// Other ways to write an instance, which must keep its answer.
#pragma once

#include "tests/support/answers.h"

namespace mini::test {

// Shuffles and renames the variables, shuffles the constraints and their terms, and turns each
// value v into scale * v + shift. An instance with global constraints is only shuffled, so it must
// have each variable and each constraint on a line of its own.
Case transformed(const Case& original, Generator& g);

// Adds variables that constrain nothing: one alone, and aliases under a constraint that always
// holds.
Case withSpareVariables(const Case& original, Generator& g);

// Permutations, too large to tabulate, that are linked only through sums of their items. Its values
// lie at one end of the 32-bit range, so the sums lie beyond. The answer is that of small values.
Case extremeCase(std::uint64_t seed);

}  // namespace mini::test
