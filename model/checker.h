// Holds a solution against the model as read. It shares no code with flattening or with the propagators.
#pragma once

#include "model/instance.h"

namespace mini {

// Nothing if the expression divides by zero or indexes outside a list, anywhere within it.
std::optional<Value> evaluate(const Expr& expr, const std::vector<Value>& values);

// The first thing wrong with the solution, its cost included; nothing if all is well.
std::optional<std::string> findViolation(const Instance& instance, const Solution& solution);

}  // namespace mini
