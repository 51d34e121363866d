// An optional, costly filter that runs less and less often while it finds nothing, and often again
// once it does (in the spirit of Stergiou, "Heuristics for dynamically adapting propagation",
// 2008).
#pragma once

#include "extras/globals/propagators/history.h"

namespace mini {

class PacedPropagator : public Propagator {
 public:
  // One that is not adaptive skips no call.
  PacedPropagator(Engine& engine, const char* name, vector<Var> scope, bool adaptive)
      : Propagator(engine, name, std::move(scope), kCostly),
        mostIdle_(adaptive ? kMostSkipped * kPatience : 0) {}

  bool propagate() final {
    if (engine().level() > 0 && skipped_ < callsToSkip()) {
      ++skipped_;
      return true;
    }
    skipped_ = 0;
    const uint64_t before = engine().removals();
    const bool consistent = prune();
    if (!consistent) idle_ /= 2;
    else if (engine().removals() > before) idle_ = idle_ * 7 / 8;
    else idle_ = std::min(idle_ + 1, mostIdle_);
    return consistent;
  }

  void keepRareWhile(const bool& condition) { isRare_ = &condition; }  // whatever it finds

  Index effort() const final { return 0; }  // prune() reports its own

 private:
  static constexpr int kPatience = 16;  // fruitless runs for each further call skipped
  static constexpr int kMostSkipped = 64;

  virtual bool prune() = 0;

  int callsToSkip() const {
    const bool isRare = isRare_ != nullptr && *isRare_;
    return (isRare ? mostIdle_ : idle_) / kPatience;
  }

  int mostIdle_;
  const bool* isRare_ = nullptr;
  int idle_ = 0;
  int skipped_ = 0;
};

}  // namespace mini
