// Gives an empty engine the problem's variables, under the same numbers, and a propagator for each primitive.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

// Returns, by variable, an index worth trying first, or -1.
std::vector<Index> post(const Problem& problem, const Options& options, Engine& engine);

inline Atom atomOf(const Store& store, Test test) {
  if (test.op == Op::Ne || test.op == Op::Le) return !atomOf(store, !test);
  return test.op == Op::Eq ? store.equals(test.var, test.value) : store.atLeast(test.var, test.value);
}

}  // namespace mini
