// Solutions as <instantiation> elements, in the form that both the official checker and PyCSP3
// accept.
#pragma once

#include "model/instance.h"
#include "xcsp/log.h"

namespace mini {

string writeSolution(const Instance& instance, const Solution& solution, bool optimal);

// Those that the last solution in the bytes of the file `name` gives.
StartValues readValues(const Instance& instance, string bytes, string_view name);

// What is wrong with the solution in the log; nothing if all is well.
optional<string> checkSolution(const Instance& instance, const Log& log, string_view name);

}  // namespace mini
