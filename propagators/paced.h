// An optional, costly filter that runs less and less often while it finds nothing, and often again once it does
// (in the spirit of Stergiou, "Heuristics for dynamically adapting propagation", 2008).
#pragma once

#include "engine/engine.h"

namespace mini {

struct PacedPropagator : Propagator {
  PacedPropagator(Engine& engine, const char* name, vector<Var> scope, bool adaptive)
      : Propagator(engine, name, std::move(scope), kCostly), mostIdle_(adaptive ? 64 * kPatience : 0) {}

  bool propagate() final {
    if (engine_.level() > 0 && ++skipped_ <= idle_ / kPatience) return true;
    const uint64_t before = engine_.removals;
    const bool consistent = prune();
    idle_ = !consistent ? idle_ / 2 : engine_.removals > before ? idle_ * 7 / 8 : std::min(idle_ + 1, mostIdle_);
    skipped_ = 0;
    return consistent;
  }

 private:
  virtual bool prune() = 0;

  static constexpr int kPatience = 16;  // fruitless runs for each further call skipped
  int mostIdle_, idle_ = 0, skipped_ = 0;
};

}  // namespace mini
