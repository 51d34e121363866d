// Learning trusts every reason, so one wrong reason can make a satisfiable problem look
// unsatisfiable. The referee keeps the mistakes of custom propagators from doing that. A change
// that no reason could cover ends the run with a message. A propagator's own reason is replayed on
// a twin of its constraint, in an engine apart; unless the inference follows there, the default
// reason takes its place. That costs about one more call of the propagator for each reason.
#pragma once

#include "extras/learning/reasons.h"
#include "model/problem.h"

namespace mini {

// An attachment of the engine.
class Referee : private TrailReader {
 public:
  Referee(Engine& engine, const Problem& problem);

  // The propagators from that number on have just been posted for this constraint.
  void oversee(const flat::Custom& custom, int first);

 private:
  bool catchUp() override;
  void rewind(Time length) override { next_ = std::min(next_, length); }
  void checkScope(Atom atom, Cause cause) const;
  void speakFor(Propagator& p, const Inference& inference, Reason& reason);
  optional<Reason> ownReason(Propagator& p, const Inference& inference) const;
  bool isRefutedByTwin(const Propagator& p, const Reason& atoms, History& history);
  Engine& twinWith(const flat::Custom& custom);

  Engine& engine_;
  const Problem& problem_;
  Time next_ = 0;                               // on the trail
  std::map<int, const flat::Custom*> customs_;  // by propagator
  unique_ptr<Engine> twin_;
  std::set<const flat::Custom*> twinned_;
};

}  // namespace mini
