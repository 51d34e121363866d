// Last-conflict reasoning (Lecoutre, Sais, Tabary and Vidal, Artificial Intelligence 2009). When a
// decision on a variable fails, the search stays with that variable until one succeeds. If the
// fault lies in an earlier decision, it fails again at each level on the way up, so the search soon
// reaches that decision instead of thrashing below it. It works on top of any other order, in
// constant time.
#pragma once

#include "search/variable_order.h"

namespace mini {

class LastConflict : public VariableOrder {
 public:
  // It keeps up to `capacity` variables that failed: the paper's k.
  LastConflict(SearchState& state, shared_ptr<VariableOrder> usual, size_t capacity)
      : state_(state), usual_(std::move(usual)), capacity_(capacity) {}

  Var select() override {
    for (const Var x : culprits_) {
      if (state_.engine.domain(x).fixed()) continue;
      state_.observer->onLastConflict(x);
      return x;
    }
    return usual_->select();
  }

  void onFailure(const Failure& failure) override {
    usual_->onFailure(failure);
    if (failure.culprit == kNoVar || culprits_.size() == capacity_) return;
    if (ranges::count(culprits_, failure.culprit) == 0) culprits_.push_back(failure.culprit);
  }

  void onSuccess(Var x) override {
    usual_->onSuccess(x);
    const bool isFull = !culprits_.empty() && culprits_.size() == capacity_;
    if (isFull && x == culprits_.back()) culprits_.clear();
  }

  void onRestart() override {
    usual_->onRestart();
    culprits_.clear();
  }

  void onDecision(Var x) override { usual_->onDecision(x); }
  void beforeBacktrack(int level) override { usual_->beforeBacktrack(level); }
  void onResume() override { usual_->onResume(); }

 private:
  SearchState& state_;
  shared_ptr<VariableOrder> usual_;
  size_t capacity_;
  vector<Var> culprits_;
};

}  // namespace mini
