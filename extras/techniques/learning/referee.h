// Learning trusts every reason, so one wrong reason can make a satisfiable problem look
// unsatisfiable. The referee keeps the mistakes of custom propagators from doing that. A change
// that no reason could cover ends the run with a message. A propagator's own reason is replayed on
// a twin of its constraint, in an engine apart; unless the inference follows there, the default
// reason takes its place. That costs about one more call of the propagator for each reason.
#pragma once

#include "extras/globals/flat/full_problem.h"
#include "extras/techniques/learning/reasons.h"
#include "propagators/poster.h"

namespace mini {

class Referee : private TrailReader {
 public:
  Referee(Engine& engine, const FullProblem& problem) : engine_(engine), problem_(problem) {
    engine.readers().push_back(this);
  }

  // The propagators from that number on have just been posted for this constraint.
  void oversee(const flat::Custom& custom, int first) {
    for (int id = first; id < engine_.propagators(); ++id) customs_[id] = &custom;
  }

  // False unless the propagator is a custom one.
  bool speakFor(Propagator& p, const Inference& inference, Reason& reason) {
    if (!customs_.contains(p.id())) return false;
    checkScope(inference.atom, inference.cause);
    optional<Reason> own = ownReason(p, inference);
    if (own) {
      const Reason nogood = inference.isFailure() ? *own : appended(*own, !inference.atom);
      if (!isRefutedByTwin(p, nogood, *inference.history)) own.reset();
    }
    ranges::copy(own.value_or(Reason{kWholeScope}), std::back_inserter(reason));
    return true;
  }

 private:
  bool catchUp() override {
    for (; next_ < engine_.now(); ++next_)
      checkScope(engine_.trail()[next_].atom, engine_.trail()[next_].cause);
    return true;
  }

  void rewind(Time length) override { next_ = std::min(next_, length); }

  void checkScope(Atom atom, Cause cause) const {
    if (atom.var == kNoVar || !customs_.contains(cause.source)) return;
    const Propagator& p = engine_.propagator(cause.source);
    const bool isAtHint = cause.hint >= 0 && cause.hint < p.arity() &&
                          p.scope()[cause.hint] == atom.var;
    if (!isAtHint && ranges::count(p.scope(), atom.var) == 0)
      p.complain("changes a variable outside its scope");
  }

  // Nothing unless all its atoms were true in time.
  optional<Reason> ownReason(Propagator& p, const Inference& inference) const {
    Reason own;
    try {
      p.explain(inference, own);
    } catch (const std::logic_error&) {
      return nullopt;  // as when it takes the hint of a failure for a slot
    }
    const auto wasTrue = [&](Atom atom) {
      if (!problem_.hasVariable(atom.var)) return false;
      return engine_.isTrue(atom) && inference.history->since(atom) < inference.time;
    };
    return all_of(own, wasTrue) ? optional(own) : nullopt;
  }

  // A reason may leave out what holds at the root, so the twin is told that first.
  bool isRefutedByTwin(const Propagator& p, const Reason& atoms, History& history) {
    const auto isShared = [&](Var x) { return problem_.hasVariable(x); };
    if (!all_of(p.scope(), isShared)) return false;
    Engine& twin = twinWith(*customs_.at(p.id()));
    const uint64_t before = twin.work().total();
    Reason facts;
    for (const Var x : p.scope()) history.past(x, 0).describe(facts);
    for (const Atom fact : facts) twin.post(fact);
    bool consistent = twin.propagate();
    for (const Atom atom : atoms) {
      if (twin.isFalse(atom)) consistent = false;
      else if (consistent && !twin.isTrue(atom)) twin.decide(atom);
    }
    consistent = consistent && twin.propagate();
    twin.backtrack(0);
    engine_.work().add(twin.work().total() - before);
    return !consistent;
  }

  Engine& twinWith(const flat::Custom& custom) {
    if (!twin_) {
      twin_ = std::make_unique<Engine>();
      Poster(Space({.domains = problem_.domains}), *twin_).postAll({});
    }
    if (!twinned_.insert(&custom).second) return *twin_;
    for (const Var x : custom.vars)
      if (engine_.domain(x).listed()) twin_->list(x);
    custom.constraint->post(*twin_, custom.vars);
    return *twin_;
  }

  Engine& engine_;
  const FullProblem& problem_;
  Time next_ = 0;                               // on the trail
  std::map<int, const flat::Custom*> customs_;  // by propagator
  unique_ptr<Engine> twin_;
  std::set<const flat::Custom*> twinned_;
};

}  // namespace mini
