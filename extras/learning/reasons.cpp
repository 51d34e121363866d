#include "extras/learning/reasons.h"

#include "extras/learning/clauses.h"
#include "propagators/table_propagator.h"

namespace mini {

constexpr int kFirstInferrer = Cause::kFact - 1;  // and the next are lower
constexpr int kLongScope = 100;
constexpr int kStepsPerReason = 20;
constexpr int kStepsPerCitedAtom = 8;

Inferrer::Inferrer(Engine& engine, const char* name)
    : engine_(engine), name_(name), source_(engine.attachment<Reasons>().enrol(*this)),
      activity_(engine.activity()[name]) {}

int Reasons::enrol(Inferrer& inferrer) {
  inferrers_.push_back(&inferrer);
  return kFirstInferrer + 1 - narrow(inferrers_.size());
}

Inferrer* Reasons::inferrerOf(Cause cause) const {
  return cause.source <= kFirstInferrer ? inferrers_[kFirstInferrer - cause.source] : nullptr;
}

Reasons::Speaker& Reasons::speakerFor(int propagator) {
  speakers_.resize(engine_.propagators());
  Speaker& speaker = speakers_[propagator];
  if (speaker.rule) return speaker;
  const Propagator& p = engine_.propagator(propagator);
  speaker.rule = ruleForCore(engine_, p);
  if (!speaker.rule) speaker.rule = &Propagator::explain;
  speaker.isCostly = p.arity() > kLongScope || dynamic_cast<const TablePropagator*>(&p) != nullptr;
  return speaker;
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
  else speakerFor(p.id()).rule(p, inference, reason);
  if (reason.empty() || reason.back() != kWholeScope) return;
  reason.pop_back();
  describeScope(p, inference, reason);
}

void describeScope(const Propagator& p, const Inference& inference, Reason& reason) {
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
  auto* clauses = dynamic_cast<Clauses*>(inferrerOf(cause));
  if (clauses == nullptr) return {};
  return mapped(clauses->literalsOf(cause.hint),
                [&](Lit lit) { return clauses->literals().atom(lit).var; });
}

}  // namespace mini
