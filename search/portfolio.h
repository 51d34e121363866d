#pragma once

#include "search/search.h"

namespace mini {

// Searches until search.finished(), unless the engine's poll throws.
void runPortfolio(Search& search, const Options& options);

}  // namespace mini
