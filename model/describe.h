// The parts of an instance in words, for messages and traces. Long ones are cut short.
#pragma once

#include "model/instance.h"

namespace mini {

string nameOf(const Instance& instance, Value x);                 // such as "q[2]"
string valueText(const Instance& instance, Value x, Value v);     // a number or a symbol
string textOf(const Instance& instance, const Expr& e);           // such as "lt(q[0],q[1])"
string describeConstraint(const Instance& instance, int number);  // its id, line and text

}  // namespace mini
