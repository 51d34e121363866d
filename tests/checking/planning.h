// Seeded instances whose proofs need a vertex, dives or cuts.
#pragma once

#include "tests/support/generator.h"

namespace mini::test {

string lots(Generator& g, Value periods);        // production, with a price for each set-up
string shifts(Generator& g, Value periods);      // integers that cover a demand
string deviations(Generator& g, Value amounts);  // sums that should be near their targets
string queue(Generator& g, Value jobs);          // weighted starts on one machine

}  // namespace mini::test
