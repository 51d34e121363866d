// Target phases (Biere and Fleury, POS 2020). The *target* is the largest assignment that has been
// propagated without a failure. A search that returns to its values keeps trying to extend it, as a
// local search would. Ever more rarely the record is forgotten, so that the target can move on.
// Each level of the trail is read once, and once more for a record.
#pragma once

#include "extras/techniques/context.h"

namespace mini {

class Target {
 public:
  explicit Target(Context& context)
      : problem_(context.problem), engine_(context.engine),
        indices_(std::make_shared<vector<Index>>(problem_.variables(), -1)) {
    context.target = indices_;
  }

  Index operator[](Var x) const { return (*indices_)[x]; }  // or -1

  // The last level is taken to have failed.
  void beforeBacktrack(int level) {
    for (int next = narrow(fixed_.size()); next < engine_.level(); ++next)
      fixed_.push_back(
          fixed_.back() +
          narrow(ranges::count_if(changesOf(next), std::bind_front(&Target::fixes, this))));
    if (fixed_.back() > record_) adoptBranch();
    fixed_.resize(level + 1);
    ++backtracks_;
    if (backtracks_ < patience_) return;
    backtracks_ = 0;
    patience_ += kPatienceGrowth;
    record_ = 0;
  }

 private:
  static constexpr int kPatienceGrowth = 300;

  span<const Change> changesOf(int level) const {
    return span(engine_.trail()).first(engine_.start(level + 1)).subspan(engine_.start(level));
  }

  bool fixes(const Change& change) const {
    const Var x = change.atom.var;
    return problem_.hasVariable(x) && (change.atom.rel == Rel::Eq || engine_.domain(x).twoValued());
  }

  void adoptBranch() {
    record_ = fixed_.back();
    for (const Change& change : span(engine_.trail()).first(engine_.start(engine_.level())))
      if (fixes(change)) (*indices_)[change.atom.var] = engine_.domain(change.atom.var).lo;
  }

  const FullProblem& problem_;
  const Engine& engine_;
  shared_ptr<vector<Index>> indices_;  // by variable
  vector<int> fixed_ = {0};  // by level: how many variables it and those above it have fixed
  int record_ = 0;
  int backtracks_ = 0;  // since the record was forgotten
  int patience_ = kPatienceGrowth;
};

}  // namespace mini
