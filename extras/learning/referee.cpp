#include "extras/learning/referee.h"

#include "propagators/poster.h"

namespace mini {
namespace {

bool isCustomPrimitive(const Primitive& p) { return p.kind == Primitive::Kind::Custom; }

}  // namespace

bool Referee::isNeededFor(const Problem& problem) {
  return any_of(problem.primitives, isCustomPrimitive);
}

Referee::Referee(Engine& engine, const Problem& problem)
    : Propagator(engine, "referee", {}), problem_(problem) {
  engine.listeners().push_back(this);
  engine.setSpokesman(std::bind_front(&Referee::speakFor, this));
}

void Referee::onChange(Atom atom, Cause cause) {
  const Propagator* p = engine().running();
  if (p == nullptr || !p->isCustom()) return;
  if (cause.source == Cause::kFact) p->complain("calls the engine's post() or fail(), not its own");
  if (cause.source != p->id() || atom.var == kNoVar) return;
  const bool isAtHint = cause.hint >= 0 && cause.hint < p->arity() &&
                        p->scope()[cause.hint] == atom.var;
  if (!isAtHint && ranges::find(p->scope(), atom.var) == p->scope().end())
    p->complain("changes a variable outside its scope");
}

void Referee::onConflict() { onChange(engine().conflict().atom, engine().conflict().cause); }

void Referee::speakFor(Propagator& p, const Inference& inference, Reason& reason) {
  Reason usual;
  p.Propagator::explain(inference, usual);
  const optional<Reason> own = ownReason(p, inference);
  bool isSound = false;
  if (own && *own != usual)
    isSound = isRefutedByTwin(p, inference.isFailure() ? *own : appended(*own, !inference.atom));
  ranges::copy(isSound ? *own : usual, std::back_inserter(reason));
}

// Nothing unless all its atoms were true in time.
optional<Reason> Referee::ownReason(Propagator& p, const Inference& inference) const {
  Reason own;
  try {
    p.explain(inference, own);
  } catch (const std::logic_error&) {
    return nullopt;  // as when it takes the hint of a failure for a slot
  }
  const auto wasTrue = [&](Atom atom) {
    if (atom.var < 0 || !problem_.hasVariable(atom.var)) return false;
    return engine().isTrue(atom) && engine().since(atom) < inference.time;
  };
  return all_of(own, wasTrue) ? optional(own) : nullopt;
}

// A reason may leave out what holds at the root, so the twin is told that first.
bool Referee::isRefutedByTwin(const Propagator& p, const Reason& atoms) {
  const auto isShared = [&](Var x) { return problem_.hasVariable(x); };
  if (!all_of(p.scope(), isShared)) return false;
  Engine& twin = twinWith(p);
  const uint64_t before = twin.work().total();
  Reason facts;
  for (const Var x : p.scope()) engine().past(x, 0).describe(facts);
  for (const Atom fact : facts) twin.post(fact);
  bool consistent = twin.propagate();
  for (const Atom atom : atoms) {
    if (twin.isFalse(atom)) consistent = false;
    else if (consistent && !twin.isTrue(atom)) twin.decide(atom);
  }
  consistent = consistent && twin.propagate();
  twin.backtrack(0);
  engine().work().add(twin.work().total() - before);
  return !consistent;
}

Engine& Referee::twinWith(const Propagator& p) {
  if (!twin_) {
    twin_ = std::make_unique<Engine>();
    Poster({.domains = problem_.domains}, *twin_).post();
  }
  if (!twinned_.insert(p.origin()).second) return *twin_;
  for (const Primitive& primitive : problem_.primitives) {
    if (!isCustomPrimitive(primitive) || primitive.origin != p.origin()) continue;
    for (const Var x : primitive.vars)
      if (engine().domain(x).listed()) twin_->list(x);
    primitive.custom->post(*twin_, primitive.vars);
  }
  return *twin_;
}

}  // namespace mini
