// dom/wdeg with finer weights, "ca.cd" (Wattez, Lecoutre, Paparrizou and Tabary, ICTAI 2019). Each
// free variable of the constraint that failed gains 1 / (free variables * its domain size).
#pragma once

#include "extras/techniques/orders/scored_order.h"

namespace mini {

class Cacd : public ScoredOrder {
 public:
  explicit Cacd(Context& context) : ScoredOrder(context), weights_(degrees(context)) {
    for (double& weight : weights_) weight *= kTieBreak;
  }

  void onFailure(const Failure& /*failure*/) override {
    const vector<Var> scope = reasons().conflictScope();
    const auto free = ranges::count_if(scope, [&](Var x) { return !engine().domain(x).fixed(); });
    for (const Var x : scope) {
      const bool wipedOut = x == engine().conflict().atom.var;
      if (!isDecision(x) || (!wipedOut && free > 0 && engine().domain(x).fixed())) continue;
      weights_[x] += 1 / ((wipedOut ? kWipedOutSize : sizeOf(x)) * real(free + 1));
      touch(x);
    }
  }

 protected:
  double score(Var x) const override { return weights_[x] / sizeOf(x); }

 private:
  static constexpr double kWipedOutSize = 0.5;

  vector<double> weights_;
};

}  // namespace mini
