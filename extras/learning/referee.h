// Learning trusts every reason, so one wrong reason can make a satisfiable problem look
// unsatisfiable. The referee keeps the mistakes of custom propagators from doing that. A change
// that no reason could cover ends the run with a message. A propagator's own reason is replayed on
// a twin of its constraint, in an engine apart; unless the inference follows there, the default
// reason takes its place. That costs about one more call of the propagator for each reason.
#pragma once

#include "engine/propagator.h"
#include "model/problem.h"

namespace mini {

// It prunes nothing, and is a propagator only so that the engine owns it.
class Referee : public Propagator, private ChangeListener {
 public:
  static bool isNeededFor(const Problem& problem);
  Referee(Engine& engine, const Problem& problem);

  bool propagate() override { return true; }

 private:
  void onChange(Atom atom, Cause cause) override;
  void onConflict() override;
  void speakFor(Propagator& p, const Inference& inference, Reason& reason);
  optional<Reason> ownReason(Propagator& p, const Inference& inference) const;
  bool isRefutedByTwin(const Propagator& p, const Reason& atoms);
  Engine& twinWith(const Propagator& p);

  const Problem& problem_;
  unique_ptr<Engine> twin_;
  std::set<int> twinned_;  // the origins of its constraints
};

}  // namespace mini
