#pragma once

#include "search/search_state.h"

namespace mini {

// Chooses the decision on a variable: x = a for its least value, or its greatest. To refute the
// values of a wide domain one by one would take for ever, so once that has failed, it is split.
class ValueOrder {
 public:
  explicit ValueOrder(const SearchState& state, bool prefersHigh = false)
      : engine_(state.engine), prefersHigh_(prefersHigh), hasFailed_(state.space.variables()) {}
  virtual ~ValueOrder() = default;

  Atom decisionOn(Var x) {
    const Index a = choose(x);
    if (!splits(x)) return {x, Rel::Eq, a};
    const Atom lowerHalf = {x, Rel::Le, std::midpoint(engine_.domain(x).lo, engine_.domain(x).hi)};
    return lowerHalf.holdsFor(a) ? lowerHalf : !lowerHalf;
  }

  void onFailure(Var culprit) { hasFailed_[culprit] = true; }
  virtual void beforeBacktrack(int /*level*/) {}

 protected:
  virtual Index choose(Var x) { return prefersHigh_ ? engine_.domain(x).hi : engine_.domain(x).lo; }
  virtual bool splits(Var x) const { return !engine_.domain(x).listed() && hasFailed_[x]; }

 private:
  const Engine& engine_;
  bool prefersHigh_;
  vector<bool> hasFailed_;  // by variable
};

}  // namespace mini
