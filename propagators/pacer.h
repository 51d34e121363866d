// Runs an optional, costly filter less and less often while it finds nothing, and often again once it does
// (in the spirit of Stergiou, "Heuristics for dynamically adapting propagation", 2008).
#pragma once

#include "engine/engine.h"

namespace mini {

class Pacer {
 public:
  explicit Pacer(bool adaptive) : longestPause_(adaptive ? 64 * kPatience : 0) {}

  template <class Filter>
  bool run(const Engine& engine, Filter filter) {
    if (engine.level() > 0 && ++skipped_ <= idle_ / kPatience) return true;
    skipped_ = 0;
    const std::uint64_t before = engine.removals;
    const bool consistent = filter();
    idle_ = !consistent ? idle_ / 2 : engine.removals > before ? idle_ * 7 / 8 : std::min(idle_ + 1, longestPause_);
    return consistent;
  }

 private:
  static constexpr int kPatience = 16;  // fruitless runs for each further call skipped
  int longestPause_, idle_ = 0, skipped_ = 0;
};

}  // namespace mini
