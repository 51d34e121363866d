// How much of the search space a run has refuted, if all its parts were alike (after Knuth, 1975).
// The decision x = a takes one part in |dom(x)| of what its node has left, and any other takes
// half. It costs constant time for each decision.
#pragma once

#include "extras/techniques/learning/learner.h"
#include "extras/techniques/portfolio/workspace.h"

namespace mini {

// It tells the workspace of each failure, and leaves the rest to another handler.
class Coverage : public FailureHandler {
 public:
  // Without a learner, it handles a failure as the textbook does.
  Coverage(Workspace& workspace, const shared_ptr<Learner>& learner)
      : workspace_(workspace), engine_(workspace.engine()),
        handler_(learner ? learner : std::make_shared<FailureHandler>()),
        learns_(learner != nullptr) {}

  void beginRun() { left_ = {1}; }
  void ignoreRun() { left_.clear(); }

  // The run has resumed, and is about to repeat this refutation.
  void skip(Atom refutation, Index size) {
    followBranch();
    left_.back() -= left_.back() / partsOf({.atom = !refutation, .oldSize = size});
  }

  span<const Atom> analyse() override { return handler_->analyse(); }

  // The levels that a backjump skips give back what they had left.
  void recover(Mac& mac) override {
    if (left_.empty()) return handler_->recover(mac);
    followBranch();
    const double ruledOut = learns_ ? ruledOutBy(workspace_.context().learning.analysis.lesson())
                                    : 0;
    workspace_.noteRefuted(std::max(left_.back(), kSurelyNew * ruledOut));
    left_.pop_back();
    handler_->recover(mac);
    for (; ssize(left_) > engine_.level() + 1; left_.pop_back())
      left_[left_.size() - 2] += left_.back();
  }

 private:
  // Learnt clauses overlap, so little of what each rules out is new. They count where they span far
  // fewer levels than the search is deep.
  static constexpr double kSurelyNew = 1e-6;

  static double partsOf(const Change& decision) {
    return decision.atom.rel == Rel::Eq ? real(decision.oldSize) : 2;
  }

  // As if the clause were a nogood over the decisions of its levels.
  double ruledOutBy(const Lesson& lesson) const {
    double part = 1;
    for (const int level : lesson.levels) {
      const Change& decision = engine_.trail()[engine_.start(level)];
      part = decision.atom.var == workspace_.problem().cost ? 0 : part / partsOf(decision);
    }
    return part;
  }

  // What lies below a decision on the cost counts for nothing.
  void followBranch() {
    left_.resize(std::min<size_t>(left_.size(), engine_.level() + 1));
    while (ssize(left_) <= engine_.level()) {
      const Change& decision = engine_.trail()[engine_.start(narrow(left_.size()))];
      const bool isAim = decision.atom.var == workspace_.problem().cost;
      const double part = isAim ? 0 : left_.back() / partsOf(decision);
      left_.back() -= part;
      left_.push_back(part);
    }
  }

  Workspace& workspace_;
  const Engine& engine_;
  shared_ptr<FailureHandler> handler_;
  bool learns_;
  vector<double> left_;  // by level: the part of the space that its node has yet to hand down
};

}  // namespace mini
