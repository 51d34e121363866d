// dom/wdeg (Boussemart, Hemery, Lecoutre and Sais, ECAI 2004). Each constraint has a weight, which
// starts at 1 and rises by 1 whenever it fails. A variable's weighted degree is the total weight of
// its constraints that have another free variable. The search branches on the least ratio of domain
// size to weighted degree, and so turns to the hard part of the problem.
#pragma once

#include "engine/propagator.h"
#include "search/variable_order.h"

namespace mini {

class DomWdeg : public VariableOrder {
 public:
  explicit DomWdeg(SearchState& state)
      : state_(state), engine_(state.engine), weights_(engine_.propagators(), 1),
        totals_(engine_.variables()) {
    for (Var x = 0; x < engine_.variables(); ++x)
      totals_[x] = real(engine_.subscriptions(x).size());
  }

  // A weighted degree takes time to find, so it is skipped where even all the weight would not win.
  Var select() override {
    double least = HUGE_VAL;
    return leastFree(state_, [&](Var x) {
      const double size = real(engine_.domain(x).size);
      if (size >= least * totals_[x]) return HUGE_VAL;
      const double ratio = size / weightedDegree(x);
      least = std::min(least, ratio);
      return ratio;
    });
  }

  void onFailure(const Failure& /*failure*/) override {
    const Cause cause = engine_.conflict().cause;
    if (!cause.isPropagator()) return;
    ++weights_[cause.source];
    for (const Var x : engine_.propagator(cause.source).scope()) ++totals_[x];
  }

 private:
  double weightedDegree(Var x) const {
    const auto isOtherFree = [&](Var y) { return y != x && !engine_.domain(y).fixed(); };
    double degree = 0;
    for (const Engine::Subscription& subscription : engine_.subscriptions(x)) {
      const Propagator& p = *subscription.propagator;
      if (any_of(p.scope(), isOtherFree)) degree += weights_[p.id()];
    }
    return degree;
  }

  const SearchState& state_;
  const Engine& engine_;
  vector<double> weights_;  // by propagator
  vector<double> totals_;   // by variable: the weight of all its constraints
};

}  // namespace mini
