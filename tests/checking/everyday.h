// Schedules, tours and packings, with global constraints and in the flattened forms that presolve
// recovers. With a small size, an instance can be enumerated.
#pragma once

#include "tests/support/generator.h"

namespace mini::test {

string project(Generator& g, Value size);
string machines(Generator& g, Value size);
string rectangles(Generator& g, Value size);
string tourBySuccessors(Generator& g, Value size);
string tourByPlaces(Generator& g, Value size);
string bins(Generator& g, Value size);

}  // namespace mini::test
