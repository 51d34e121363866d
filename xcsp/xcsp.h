// Reads XCSP3 instances and solutions, and writes solutions.
#pragma once

#include "model/instance.h"

namespace mini {

// The bytes may be compressed, and in any of the usual encodings. `name` is for messages.
Instance readInstance(std::string bytes, const std::string& name);

// What is wrong with the last <instantiation> in a solver's output or a bare file; nothing if it is a solution.
std::optional<std::string> checkSolution(const Instance& instance, std::string bytes, const std::string& name);

std::string writeSolution(const Instance& instance, const Solution& solution, bool optimal);

}  // namespace mini
