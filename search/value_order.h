#pragma once

#include "search/context.h"

namespace mini {

enum class ValueRule : std::uint8_t {
  Min,
  Max,
  Random,
  Cost,  // the end of the domain that the objective prefers
};

// The value that is tried before the rule's.
enum class Saving : std::uint8_t {
  Off,
  Phase,    // the variable's last one (Pipatsrisawat and Darwiche, SAT 2007)
  Best,     // its value in the best solution (Demirović, Chu and Stuckey, CP 2018)
  Hopeful,  // the same, but not for the terms of the objective (Nadel, FMCAD 2019)
};

// Chooses the decision on a variable: x = a or, for a wide domain that has failed, one half of it.
class ValueOrder {
 public:
  ValueOrder(Context& context, ValueRule rule, Saving saving);

  Atom decisionOn(Var x);
  void onFailure(Var culprit) { hasFailed_[culprit] = true; }
  void beforeBacktrack(int level);
  Index savedFor(Var x) const;  // or -1

 private:
  Index choose(Var x);
  Index drawFrom(const Domain& d);

  Context& context_;
  ValueRule rule_;
  Saving saving_;
  vector<Index> phases_;  // by variable: the index that it last had in this search, or -1
  vector<bool> prefersHigh_;
  vector<bool> hasFailed_;
  vector<bool> ignoresSaving_;
};

}  // namespace mini
