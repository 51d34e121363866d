#pragma once

#include <mutex>

#include "model/util.h"

namespace mini {

// What each method of the portfolio has done, on all threads together, for the statistics.
class Ledger {
 public:
  void add(const string& name, const Result::Method& turn) {
    const std::lock_guard lock(mutex_);
    Result::Method& all = methods_[name];
    all.work += turn.work;
    all.solutions += turn.solutions;
    all.bounds += turn.bounds;
    if (!turn.endedRun || hasEnded_) return;
    hasEnded_ = true;
    all.endedRun = true;
  }

  std::map<string, Result::Method> methods() {
    const std::lock_guard lock(mutex_);
    return methods_;
  }

 private:
  std::mutex mutex_;
  std::map<string, Result::Method> methods_;
  bool hasEnded_ = false;
};

}  // namespace mini
