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
  explicit DomWdeg(Context& context)
      : context_(context), engine_(context.engine), weights_(engine_.propagators(), 1) {}

  Var select() override {
    return leastFree(context_,
                     [&](Var x) { return real(engine_.domain(x).size) / weightedDegree(x); });
  }

  void onFailure(const Failure& /*failure*/) override {
    const Cause cause = engine_.conflict().cause;
    if (cause.isPropagator() && cause.source < ssize(weights_)) ++weights_[cause.source];
  }

 private:
  double weightedDegree(Var x) const {
    const auto isOtherFree = [&](Var y) { return y != x && !engine_.domain(y).fixed(); };
    double total = 0;
    for (const Engine::Subscription& subscription : engine_.subscriptions(x)) {
      const Propagator& p = *subscription.propagator;
      if (p.id() < ssize(weights_) && any_of(p.scope(), isOtherFree)) total += weights_[p.id()];
    }
    return total;
  }

  const Context& context_;
  const Engine& engine_;
  vector<double> weights_;  // by propagator; nogoods come later, and have none
};

}  // namespace mini
