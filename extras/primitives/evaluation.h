// What a primitive says of given values, which are by variable and within the domains.
#pragma once

#include "extras/primitives/primitives.h"

namespace mini {

// Of an element, an arithmetic primitive or an extremum, if that is defined.
optional<Value> resultOf(const Primitive& function, const vector<Value>& values);

// How far it is from holding: 0 just if it holds. It must not be a custom one.
Value violationOf(const Primitive& p, const vector<Value>& values);

Value stepsToEvaluate(const Primitive& p);

}  // namespace mini
