// Local search by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). A move changes an
// input or swaps two. Violations are allowed at a price, which rises while any remains. The
// temperature is steered to a falling rate of accepted setbacks, so no scale has to be known. It
// proves nothing: what it finds is only a proposal, which the engine then propagates.
#pragma once

#include "extras/strategies/assignment.h"
#include "extras/strategies/searcher.h"

namespace mini {

// The problem must have inputs.
class Annealing : public Arm {
 public:
  Annealing(Toolbox& toolbox, const Recipe& recipe);

  void takeTurn(uint64_t until) override;

 private:
  Index draw(Index choices) { return static_cast<Index>(context_.random() % choices); }
  double energy() const { return real(state_.cost()) + price_ * real(state_.violation()); }
  vector<Value> firstValues();
  void step();
  void move();
  Value drawValue(Var x);
  Var drawPartner(Var x, Value v);
  void steer(double setback, bool accepted);

  Toolbox& toolbox_;
  Context& context_;
  const Definitions& definitions_;
  Searcher searcher_;
  Assignment state_;
  double temperature_ = 1;
  double price_ = 1;
  double rate_ = 0;         // of setbacks that should be accepted
  double patience_ = 1000;  // the steps in which that rate falls by a factor of e
};

}  // namespace mini
