// A result as the JSON of --stats.
#pragma once

#include "extras/app/arguments.h"

namespace mini {

// The last two are in seconds.
string statisticsText(const Result& result, const Command& command, double read, double total);

}  // namespace mini
