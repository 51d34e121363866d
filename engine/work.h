#pragma once

#include <functional>

#include "engine/atom.h"

namespace mini {

// Counts effort in steps of a few nanoseconds. It stands in for the clock wherever time is shared
// out, so that a seed fixes the run. No algorithm's result depends on it.
class Work {
 public:
  // What the engine charges by itself.
  static constexpr int kPerCall = 5;  // of a propagator
  static constexpr int kPerQueuedVariable = 8;
  static constexpr int kPerChange = 16;  // to make it, show it to the heuristics and undo it
  static constexpr int kPerNode = 60;    // to choose a decision, or to back out of one

  void add(std::integral auto steps) { total_ += steps; }
  uint64_t total() const { return total_; }

  // pollIfDue() calls `poll`, which may throw to stop the search, about once a millisecond.
  void setPoll(std::function<void()> poll) { poll_ = std::move(poll); }
  void setInterval(uint64_t steps) { interval_ = steps; }
  void poll() const { poll_(); }
  void pollIfDue() {
    if (total_ < nextPoll_) return;
    nextPoll_ = total_ + interval_;
    poll_();
  }

 private:
  static constexpr uint64_t kBetweenPolls = 200'000;

  uint64_t total_ = 0;
  uint64_t interval_ = kBetweenPolls;
  uint64_t nextPoll_ = 0;
  std::function<void()> poll_ = [] {};
};

}  // namespace mini
