// How often a decision on the variable has failed at once, over its domain size (Li, Yin and Li,
// "Failure based variable ordering heuristics", CP 2021).
#pragma once

#include "extras/techniques/orders/scored_order.h"

namespace mini {

class FailureRate : public ScoredOrder {
 public:
  explicit FailureRate(Context& context)
      : ScoredOrder(context), failures_(variables(), kFirstRate), decisions_(variables(), 1) {}

  void onDecision(Var x) override { ++decisions_[x]; }

  void onFailure(const Failure& failure) override {
    if (failure.culprit == kNoVar) return;
    ++failures_[failure.culprit];
    touch(failure.culprit);
  }

 private:
  static constexpr double kFirstRate = 0.5;

  double score(Var x) const override { return failures_[x] / decisions_[x] / sizeOf(x); }

  vector<double> failures_;
  vector<double> decisions_;
};

}  // namespace mini
