// The three classic orders for large problems and for learning. They do not look at every variable
// each time, and they count clauses.
#pragma once

#include "extras/techniques/orders/scored_order.h"

namespace mini {

class FastLex : public ScoredOrder {
 public:
  explicit FastLex(Context& context) : ScoredOrder(context, Reads::Nothing) {}

 private:
  double score(Var x) const override { return -x; }
};

class FastDom : public ScoredOrder {
 public:
  explicit FastDom(Context& context) : ScoredOrder(context) {}

 private:
  double score(Var x) const override { return -sizeOf(x); }
};

// A variable's weighted degree is the weight of all its constraints, less that of those that have
// no other free variable. The clauses that learning keeps always count.
class FastDomWdeg : public ScoredOrder {
 public:
  explicit FastDomWdeg(Context& context)
      : ScoredOrder(context), weights_(engine().propagators(), 1), freeSlots_(weights_.size()),
        totals_(degrees(context)) {}

  void onFailure(const Failure& /*failure*/) override {
    const Cause cause = engine().conflict().cause;
    if (cause.source >= ssize(weights_)) return;
    if (cause.isPropagator()) ++weights_[cause.source];
    for (const Var x : reasons().conflictScope()) {
      if (isDecision(x)) ++totals_[x];
      touch(x);
    }
  }

 private:
  double score(Var x) const override {
    double degree = totals_[x];
    for (const Engine::Subscription& subscription : engine().subscriptions(x)) {
      const Propagator& p = *subscription.propagator;
      if (p.id() < ssize(weights_) && !hasOtherFree(p, x)) degree -= weights_[p.id()];
    }
    return -sizeOf(x) / degree;
  }

  double estimate(Var x) const override { return -sizeOf(x) / totals_[x]; }

  // The search goes round from where the last one ended.
  bool hasOtherFree(const Propagator& p, Var x) const {
    int& slot = freeSlots_[p.id()];
    for (int step = 0; step < p.arity(); ++step) {
      const Var y = p.scope()[slot];
      if (y != x && !engine().domain(y).fixed()) return true;
      slot = slot + 1 < p.arity() ? slot + 1 : 0;
    }
    return false;
  }

  vector<double> weights_;         // by propagator
  mutable vector<int> freeSlots_;  // by propagator
  vector<double> totals_;          // by variable
};

}  // namespace mini
