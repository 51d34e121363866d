#include "extras/techniques/learning/reasons.h"

namespace mini {

constexpr int kFirstInferrer = Cause::kFact - 1;  // and the next are lower
constexpr int kLongScope = 100;
constexpr int kStepsPerReason = 20;
constexpr int kStepsPerCitedAtom = 8;

Inferrer::Inferrer(Reasons& reasons, const char* name)
    : engine_(reasons.engine()), name_(name), source_(reasons.enrol(*this)),
      activity_(engine_.activity()[name]) {}

int Reasons::enrol(Inferrer& inferrer) {
  inferrers_.push_back(&inferrer);
  return kFirstInferrer + 1 - narrow(inferrers_.size());
}

Inferrer* Reasons::inferrerOf(Cause cause) const {
  return cause.source <= kFirstInferrer ? inferrers_[kFirstInferrer - cause.source] : nullptr;
}

bool Reasons::isCostly(Cause cause) const {
  if (!cause.isPropagator()) return inferrerOf(cause) != nullptr && inferrerOf(cause)->isCostly();
  if (cause.source < ssize(isCostly_) && isCostly_[cause.source]) return true;
  return engine_.propagator(cause.source).arity() > kLongScope;
}

void Reasons::markCostly(const Propagator& p) {
  isCostly_.resize(engine_.propagators());
  isCostly_[p.id()] = true;
}

void Reasons::explain(const Inference& inference, Reason& reason) {
  const int source = inference.cause.source;
  if (inference.cause.isPropagator()) {
    explainPropagator(inference, reason);
  } else if (source == Cause::kRefutation) {
    for (int k = 1; k <= engine_.level() && engine_.start(k) < inference.time; ++k)
      reason.push_back(engine_.decision(k));
  } else if (source == Cause::kDomain) {
    explainDomain(inference, reason);
  } else if (Inferrer* inferrer = inferrerOf(inference.cause)) {
    inferrer->explain(inference, reason);
  }
  engine_.work().add(kStepsPerReason + kStepsPerCitedAtom * reason.size());
}

void Reasons::explainPropagator(const Inference& inference, Reason& reason) {
  Propagator& p = engine_.propagator(inference.cause.source);
  if (inference.cause.hint == Cause::kNoHint) reason.push_back(kWholeScope);
  else if (!override_ || !override_(p, inference, reason)) p.explain(inference, reason);
  if (reason.empty() || reason.back() != kWholeScope) return;
  reason.pop_back();
  for (const Var x : p.scope()) inference.history->past(x, inference.time).describe(reason);
}

void Reasons::explainDomain(const Inference& inference, Reason& reason) {
  const auto [x, rel, target] = inference.atom;
  if (rel == Rel::Eq) {  // the bounds met
    reason.push_back({x, Rel::Ge, target});
    reason.push_back({x, Rel::Le, target});
    return;
  }
  const Past then = history_.past(x, inference.time);
  const Atom oldBound = rel == Rel::Ge ? then.lower() : then.upper();
  reason.push_back(oldBound);
  const int step = rel == Rel::Ge ? 1 : -1;
  for (Index a = oldBound.index; a != target; a += step) reason.push_back({x, Rel::Ne, a});
}

Reason Reasons::explainConflict() {
  Reason reason;
  explain(conflict(), reason);
  if (!conflict().isFailure()) reason.push_back(!conflict().atom);
  return reason;
}

vector<Var> Reasons::conflictScope() {
  const Cause cause = engine_.conflict().cause;
  if (cause.isPropagator()) return engine_.propagator(cause.source).scope();
  return inferrerOf(cause) != nullptr ? inferrerOf(cause)->scopeOf(cause) : vector<Var>();
}

}  // namespace mini
