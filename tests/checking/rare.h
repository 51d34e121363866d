// Seeded instances that reach code which ordinary ones do not. Each answer is worked out here.
#pragma once

#include "tests/support/answers.h"

namespace mini::test {

// Two permutations, too large to tabulate. The whole cost is within the limit of 2e18, but one
// part's share of it need not be.
Case hugeCostCase(std::uint64_t seed);

// Divisions, remainders and powers that are undefined for some values, behind guards. One variable
// has too many values for a table.
Case guardedCase(std::uint64_t seed);

// A long chain of carries, along which the simplex method's numbers pass any floating-point range.
Case carriesCase(std::uint64_t seed);

// Equations that presolve can settle only once it has merged the aliases within them.
Case layeredCase(std::uint64_t seed);

// Two intensions over four small domains.
string pairOfIntensions(std::uint64_t seed);

}  // namespace mini::test
