// The parts of an instance in words, for messages and traces. Long ones are cut short.
#pragma once

#include "extras/globals/reading/full_instance.h"

namespace mini {

string nameOf(const FullInstance& instance, Value x);                 // such as "q[2]"
string valueText(const FullInstance& instance, Value x, Value v);     // a number or a symbol
string textOf(const FullInstance& instance, const Expr& e);           // such as "lt(q[0],q[1])"
string describeConstraint(const FullInstance& instance, int number);  // its id, line and text
string describeConstraint(const FullInstance& instance, int number, const Constraint& part);

}  // namespace mini
