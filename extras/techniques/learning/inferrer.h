#pragma once

#include "extras/globals/propagators/history.h"

namespace mini {

class Reasons;

// A reader of the trail that makes changes of its own, and can give their reasons.
class Inferrer : public TrailReader {
 public:
  virtual void explain(const Inference& inference, Reason& reason) = 0;
  virtual bool isCostly() const { return false; }              // see Reasons::isCostly()
  virtual vector<Var> scopeOf(Cause /*cause*/) { return {}; }  // of the constraint behind a change
  virtual int originOf(Cause /*cause*/) const { return kNoOrigin; }
  const char* name() const { return name_; }

 protected:
  Inferrer(Reasons& reasons, const char* name);

  Engine& engine() const { return engine_; }
  Cause causeWith(int hint) const { return {source_, hint}; }

  // Counts the call among the propagators' statistics.
  bool tally(auto call) {
    const uint64_t failures = engine_.failures();
    const uint64_t removals = engine_.removals();
    call();
    ++activity_.calls;
    activity_.removals += engine_.removals() - removals;
    engine_.work().add(Work::kPerCall);
    return engine_.failures() == failures;
  }

 private:
  Engine& engine_;
  const char* name_;
  int source_;
  Activity& activity_;
};

}  // namespace mini
