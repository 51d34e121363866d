// Seeded instances of 20 to 200 variables, in the shapes that the techniques are made for. They are
// too large to enumerate, and most take a few thousand conflicts at most.
#pragma once

#include "tests/support/generator.h"

namespace mini::test {

string knapsacks(Generator& g);
string mediumInstance(std::uint64_t seed);  // the families take turns
bool isInParts(std::uint64_t seed);         // its instance has a small width, or small separators
bool isForCounting(std::uint64_t seed);     // and few enough solutions to list

}  // namespace mini::test
