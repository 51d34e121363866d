// Why an atom on the trail is true, or why there was a conflict, whoever is the cause. Reasons are
// asked for late, as in lazy clause generation (Ohrimenko, Stuckey and Codish, 2009).
#pragma once

#include "extras/techniques/learning/inferrer.h"

namespace mini {

// It must be made at the root.
class Reasons {
 public:
  // It may give a propagator's reason in its place, and then returns true.
  using Override = std::function<bool(Propagator&, const Inference&, Reason&)>;

  Reasons(Engine& engine, History& history) : engine_(engine), history_(history) {}

  Engine& engine() const { return engine_; }
  History& history() const { return history_; }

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
  bool isCostly(Cause cause) const;
  void markCostly(const Propagator& p);

  void setOverride(Override override) { override_ = std::move(override); }
  int enrol(Inferrer& inferrer);            // returns the source of its changes
  Inferrer* inferrerOf(Cause cause) const;  // or null

  // Whoever asks for reasons may mark the times whose atoms cost nothing more to cite.
  void setFreeTimes(const vector<char>* marks) { freeTimes_ = marks; }
  bool isFree(Time time) const {
    if (time == kAtRoot) return true;
    return freeTimes_ != nullptr && time < ssize(*freeTimes_) && (*freeTimes_)[time] != 0;
  }

 private:
  void explainPropagator(const Inference& inference, Reason& reason);
  void explainDomain(const Inference& inference, Reason& reason);

  Engine& engine_;
  History& history_;
  vector<bool> isCostly_;  // by propagator
  Override override_;
  vector<Inferrer*> inferrers_;
  const vector<char>* freeTimes_ = nullptr;
};

}  // namespace mini
