// Holds a solution against the model as read. It shares no arithmetic with flattening or with the
// propagators, so that a fault in those cannot hide from it.
#pragma once

#include "model/instance.h"

namespace mini::checker {

// Nothing if the expression divides by zero or indexes outside a list, anywhere within it.
optional<Value> evaluate(const Expr& e, const vector<Value>& values);

bool holds(const Constraint& constraint, const Solution& solution);

// The first thing wrong with the solution, its cost included; nothing if all is well.
optional<string> findViolation(const Instance& instance, const Solution& solution);

}  // namespace mini::checker
