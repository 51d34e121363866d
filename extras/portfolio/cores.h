// Core-guided lower bounds (OLL: Morgado, Dodaro and Marques-Silva, CP 2014; for integers, Gange et
// al., CPAIOR 2020). Assume that every term of the objective is at its best. If some cannot all be,
// their sum becomes a new variable whose least value is one step higher, and takes over part of
// their weight. The rewritten objective is the same function, so posting it is exact, and its least
// value is the bound. Heavy terms go first.
#pragma once

#include "extras/portfolio/arm.h"

namespace mini {

// The objective must be a sum, and the recipe must learn.
class Cores : public Arm {
 public:
  Cores(Toolbox& toolbox, const Recipe& recipe)
      : Arm(toolbox, recipe), terms_(context().problem.objective) {}

  bool hasWork() const override { return !hasGivenUp_; }

 private:
  void step() override;
  void endTurn() override;
  vector<Atom> trimmed(vector<Atom> core);
  bool isOutrun() const;
  void relax(const vector<Atom>& core);

  vector<Term> terms_;           // the objective as rewritten so far
  Value threshold_ = INT64_MAX;  // lighter terms are left out for now
  bool isRewritten_ = false;     // since it was last posted
  const Propagator* posted_ = nullptr;
  vector<const Propagator*> totals_;  // the sum of each core
  bool hasGivenUp_ = false;
};

}  // namespace mini
