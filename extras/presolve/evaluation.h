// What a primitive says of given values, which are by variable and within the domains.
#pragma once

#include "model/problem.h"

namespace mini {

optional<Value> resultOf(const Primitive& function, const vector<Value>& values);  // if defined
Value violationOf(const Primitive& global, const vector<Value>& values);  // 0 just if it holds
Value stepsToEvaluate(const Primitive& global);
bool holds(const Primitive& p, const vector<Value>& values);  // it must not be a custom one

}  // namespace mini
