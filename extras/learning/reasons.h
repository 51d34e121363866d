// Why an atom on the trail is true, or why there was a conflict, whoever is the cause. Reasons are
// asked for late, as in lazy clause generation (Ohrimenko, Stuckey and Codish, 2009).
#pragma once

#include "engine/propagator.h"
#include "extras/learning/inferrer.h"

namespace mini {

// An attachment of the engine. It must be made at the root.
class Reasons {
 public:
  using Rule = std::function<void(Propagator&, const Inference&, Reason&)>;

  explicit Reasons(Engine& engine) : engine_(engine), history_(engine.attachment<History>()) {}

  Inference inferenceAt(Time time) const {
    return {engine_.trail()[time].atom, engine_.trail()[time].cause, time, &history_};
  }
  Inference conflict() const {
    return {engine_.conflict().atom, engine_.conflict().cause, engine_.now(), &history_};
  }

  // Appends the atoms from which the inference followed.
  void explain(const Inference& inference, Reason& reason);
  Reason explainConflict();     // true atoms that cannot hold together
  vector<Var> conflictScope();  // the variables of the constraint that failed

  // Its reasons cost more to find than they would save in shortening a clause.
  bool isCostly(Cause cause) {
    if (cause.isPropagator()) return speakerFor(cause.source).isCostly;
    return inferrerOf(cause) != nullptr && inferrerOf(cause)->isCostly();
  }

  void setRule(int propagator, Rule rule) { speakerFor(propagator).rule = std::move(rule); }
  int enrol(Inferrer& inferrer);            // returns the source of its changes
  Inferrer* inferrerOf(Cause cause) const;  // or null

  // Whoever asks for reasons may mark the times whose atoms cost nothing more to cite.
  void setFreeTimes(const vector<char>* marks) { freeTimes_ = marks; }
  bool isFree(Time time) const {
    if (time == kAtRoot) return true;
    return freeTimes_ != nullptr && time < ssize(*freeTimes_) && (*freeTimes_)[time] != 0;
  }

 private:
  struct Speaker {
    Rule rule;
    bool isCostly = false;
  };

  Speaker& speakerFor(int propagator);
  void explainPropagator(const Inference& inference, Reason& reason);
  void explainDomain(const Inference& inference, Reason& reason);

  Engine& engine_;
  History& history_;
  vector<Speaker> speakers_;  // by propagator
  vector<Inferrer*> inferrers_;
  const vector<char>* freeTimes_ = nullptr;
};

// All that was known of the propagator's variables, which is always a reason.
void describeScope(const Propagator& p, const Inference& inference, Reason& reason);

// The core's propagators give no reasons themselves. Null for any other.
Reasons::Rule ruleForCore(Engine& engine, const Propagator& p);

}  // namespace mini
