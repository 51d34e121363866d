// What a primitive says of given values, which are by variable and within the domains.
#pragma once

#include "extras/globals/flat/full_problem.h"

namespace mini {

// Of an element, an arithmetic primitive or an extremum, if that is defined.
optional<Value> resultOf(const FullPrimitive& function, const vector<Value>& values);

// How far it is from holding: 0 just if it holds. It must not be a custom one.
Value violationOf(const FullPrimitive& p, const vector<Value>& values);

Value stepsToEvaluate(const FullPrimitive& p);

inline int stepsToLookUp(const Table& table) {
  const int halvings = narrow(std::bit_width(narrow<unsigned>(table.size())));
  return table.isSorted() ? 4 * halvings : 2 * table.size();
}

}  // namespace mini
