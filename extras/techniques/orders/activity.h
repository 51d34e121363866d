// Activity (VSIDS: Moskewicz et al., "Chaff", DAC 2001). Each variable behind a conflict gains an
// amount that grows geometrically, so old conflicts fade. A conflict costs one heap update for each
// such variable.
#pragma once

#include "extras/techniques/orders/scored_order.h"

namespace mini {

class ActivityOrder : public ScoredOrder {
 public:
  explicit ActivityOrder(Context& context) : ActivityOrder(context, Reads::Nothing, kFastDecay) {}

  void onFailure(const Failure& failure) override {
    const Reason found = failure.involved.empty() ? reasons().explainConflict() : Reason();
    for (const Atom atom : failure.involved.empty() ? found : failure.involved) bump(atom.var);
    gain_ /= decay_;
    if (gain_ > kTooLarge) rescale();
  }

 protected:
  static constexpr double kFastDecay = 0.95;
  static constexpr double kSlowDecay = 0.99;

  ActivityOrder(Context& context, Reads reads, double decay)
      : ScoredOrder(context, reads), activities_(degrees(context)), lastGains_(variables()),
        decay_(decay) {
    for (double& activity : activities_) activity *= kTieBreak;
    ignorePostponement();  // the conflicts know better which variables matter
  }

  double score(Var x) const override { return activities_[x]; }

 private:
  static constexpr double kTooLarge = 1e100;

  void bump(Var x) {
    if (!isDecision(x) || lastGains_[x] == gain_) return;  // once for each conflict
    lastGains_[x] = gain_;
    activities_[x] += gain_;
    touch(x);
  }

  void rescale() {
    for (double& activity : activities_) activity /= gain_;
    gain_ = 1;
    onResume();
  }

  vector<double> activities_;
  vector<double> lastGains_;
  double decay_;
  double gain_ = 1;
};

// Activity over domain size.
class ActivityDom : public ActivityOrder {
 public:
  explicit ActivityDom(Context& context) : ActivityOrder(context, Reads::Domains, kSlowDecay) {}

 private:
  double score(Var x) const override { return ActivityOrder::score(x) / sizeOf(x); }
};

}  // namespace mini
