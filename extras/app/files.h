// The files that a run writes. A run that fails must not destroy any.
#pragma once

#include "extras/app/arguments.h"

namespace mini {

// Refuses now what would fail, or do harm, after the search.
void checkOutputFiles(const Command& command);

// An earlier file is replaced only by a whole new one. Devices and pipes are written directly.
bool save(const string& path, string_view text);

}  // namespace mini
