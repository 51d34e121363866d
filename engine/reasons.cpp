// Why an atom on the trail is true, or why there was a conflict. Only learning asks.
#include "engine/propagator.h"

namespace mini {

Past Store::past(Var x, Time time) const {
  const History::Bounds then = history_.boundsBefore(time, x, domains_[x]);
  return {history_, domains_[x], x, time, then.lo, then.hi};
}

void Engine::explain(const Inference& inference, Reason& reason) {
  const auto [source, hint] = inference.cause;
  if (inference.cause.isPropagator()) {
    explainPropagator(inference, reason);
  } else if (source == Cause::kClause) {
    for (const Lit lit : clauses_.literals(hint))
      if (literals().isFalse(lit)) reason.push_back(literals().atom(negation(lit)));
  } else if (source == Cause::kRefutation) {
    for (int k = 1; k <= level() && start(k) < inference.time; ++k) reason.push_back(decision(k));
  } else if (source == Cause::kDomain) {
    explainDomain(inference, reason);
  }
  work_.add(Work::kPerExplanation + Work::kPerReasonAtom * reason.size());
}

void Engine::explainPropagator(const Inference& inference, Reason& reason) {
  Propagator& p = *propagators_[inference.cause.source];
  if (inference.cause.hint == Cause::kNoHint) p.Propagator::explain(inference, reason);
  else if (p.isCustom() && spokesman_) spokesman_(p, inference, reason);
  else p.explain(inference, reason);
}

void Engine::explainDomain(const Inference& inference, Reason& reason) const {
  const auto [x, rel, target] = inference.atom;
  if (rel == Rel::Eq) {  // the bounds met
    reason.push_back({x, Rel::Ge, target});
    reason.push_back({x, Rel::Le, target});
    return;
  }
  const Past then = past(x, inference.time);
  const Atom oldBound = rel == Rel::Ge ? then.lower() : then.upper();
  reason.push_back(oldBound);
  const int step = rel == Rel::Ge ? 1 : -1;
  for (Index a = oldBound.index; a != target; a += step) reason.push_back({x, Rel::Ne, a});
}

Reason Engine::explainConflict() {
  Reason reason;
  explain(conflict(), reason);
  if (!conflict().isFailure()) reason.push_back(!conflict().atom);
  return reason;
}

}  // namespace mini
