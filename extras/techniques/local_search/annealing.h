// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). A random move is kept if it is no
// setback, and else by chance.
// The temperature is steered to a falling rate of accepted setbacks, so no scale has to be known.
#pragma once

#include "extras/techniques/local_search/walk.h"

namespace mini {

class Annealing : public Walk {
 public:
  Annealing(Context& context, const Definitions& definitions, Budget& budget)
      : Walk(context, definitions, budget, false) {}

 private:
  static constexpr double kTemperatureStep = 0.02;
  static constexpr double kHotRate = 0.3;
  static constexpr double kColdRate = 5e-3;
  static constexpr double kPatienceGrowth = 1.5;  // at each reheating

  double drawTolerance() {
    return temperature_ * std::exponential_distribution()(context().random);
  }

  void step() override {
    const double before = energy();
    const Move move = drawMove(drawInput());
    tryOut(move);
    const double setback = energy() - before;
    if (setback < 0) reward(move);
    const bool accepted = setback <= 0 || setback < drawTolerance();
    if (accepted) state().keep();
    else state().undo();
    steer(setback, accepted);
  }

  void steer(double setback, bool accepted) {
    if (setback > 0) temperature_ *= 1 + kTemperatureStep * (accepted ? -1 : rate_);
    adjustPrice(1);
    rate_ *= 1 - 1 / patience_;
    if (rate_ >= kColdRate) return;
    rate_ = kHotRate;
    patience_ *= kPatienceGrowth;
  }

  double temperature_ = 1;
  double rate_ = 0;         // of setbacks that should be accepted
  double patience_ = 1000;  // the steps in which that rate falls by a factor of e
};

}  // namespace mini
