#include "search/dom_wdeg.h"

#include "engine/propagator.h"

namespace mini {

constexpr int kLongScope = 20;  // so long a constraint is hardly ever idle

DomWdeg::DomWdeg(Context& context)
    : ScoredOrder(context), weights_(context.engine.propagators(), 1), totals_(degrees(context)) {}

void DomWdeg::onFailure(const Failure& /*failure*/) {
  const Cause cause = engine().conflict().cause;
  if (cause.isPropagator() && cause.source < ssize(weights_)) ++weights_[cause.source];
  for (const Var x : engine().conflictScope()) {
    if (isDecision(x)) ++totals_[x];
    touch(x);
  }
}

// The weight of x's constraints that have no other free variable.
double DomWdeg::idleWeight(Var x) const {
  const auto isOtherFree = [&](Var y) { return y != x && !engine().domain(y).fixed(); };
  double idle = 0;
  for (const Engine::Subscription& subscription : engine().subscriptions(x)) {
    const Propagator& p = *subscription.propagator;
    if (p.id() >= ssize(weights_) || p.arity() >= kLongScope) continue;
    if (none_of(p.scope(), isOtherFree)) idle += weights_[p.id()];
  }
  return idle;
}

}  // namespace mini
