// Solutions as <instantiation> elements, in the form that both the official checker and PyCSP3
// accept.
#pragma once

#include "extras/app/log.h"
#include "extras/globals/reading/full_instance.h"

namespace mini {

// It allocates nothing, so it works when the memory has run out.
void writeSolution(std::ostream& out, const FullInstance& instance, const Solution& solution,
                   bool optimal);

// Those that the last solution in the bytes of the file `name` gives.
StartValues readValues(const FullInstance& instance, string bytes, string_view name);

// What is wrong with the solution in the log; nothing if all is well.
optional<string> checkSolution(const FullInstance& instance, const Log& log, string_view name);

}  // namespace mini
