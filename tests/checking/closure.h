// What arc consistency leaves, by enumeration.
#pragma once

#include "tests/support/instances.h"

namespace mini::test {

// A line for each variable, as Goal::Propagate gives them; or none after a wipe-out.
vector<string> closureOf(const FullInstance& instance);

}  // namespace mini::test
