#pragma once

#include "search/search_state.h"

namespace mini {

// The engine's conflict() says which constraint failed.
struct Failure {
  Var culprit;                // the variable whose decision failed at once, or kNoVar
  span<const Atom> involved;  // the atoms behind the conflict, if someone has looked for them
};

// Chooses the variable to branch on. Only select() has to be written.
class VariableOrder {
 public:
  virtual ~VariableOrder() = default;

  // A decision variable that is not fixed, or kNoVar if there is none.
  virtual Var select() = 0;

  virtual void onDecision(Var /*x*/) {}
  virtual void onSuccess(Var /*x*/) {}  // the decision on x has been propagated without failure
  virtual void onFailure(const Failure& /*failure*/) {}
  virtual void beforeBacktrack(int /*level*/) {}
  virtual void onRestart() {}
  virtual void onResume() {}  // at the root, after other orders have had their turn
};

// The first of the free variables that have the least key.
Var leastFree(const SearchState& state, auto key) {
  Var best = kNoVar;
  double least = HUGE_VAL;
  for (Var x = 0; x < state.space.variables(); ++x) {
    if (!state.isFree(x)) continue;
    const double own = state.space.isPostponed(x) ? HUGE_VAL : key(x);
    if (best != kNoVar && own >= least) continue;
    best = x;
    least = own;
  }
  return best;
}

}  // namespace mini
