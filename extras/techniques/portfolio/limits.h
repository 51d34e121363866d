// What cuts a run short: the clock, the user, and the limits on solutions and memory.
#pragma once

#include <chrono>

#include "model/util.h"

namespace mini {

constexpr double kMebibyte = 1 << 20;

class Limits {
 public:
  Limits(const Options& options, const std::atomic<bool>& stopped)
      : options_(options), stopped_(stopped) {}

  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
  bool isStopped() const { return stopped_ || solutions_ >= options_.solutionLimit; }
  void countSolution() { ++solutions_; }

  // Throws Interrupted, or std::bad_alloc if the process has passed the options' memory limit.
  void check();

 private:
  using Clock = std::chrono::steady_clock;

  const Options& options_;
  const std::atomic<bool>& stopped_;
  Clock::time_point began_ = Clock::now();
  std::uint64_t solutions_ = 0;
  double nextWeighing_ = 0;  // in seconds
};

// What the process may still allocate, by the options and by the system; infinite without a limit.
double bytesLeft(const Options& options);

// The resident memory of the process is about to pass the limit of the options.
bool isAtMemoryLimit(const Options& options);

}  // namespace mini
