// Complete search with restarts. After a solution it may take *strides*: it aims at a larger
// improvement each time, for as long as that succeeds, so a wide objective is crossed in a
// logarithmic number of steps.
#pragma once

#include "extras/portfolio/arm.h"
#include "search/restarts.h"

namespace mini {

class TreeSearch : public Arm {
 public:
  TreeSearch(Toolbox& toolbox, const Recipe& recipe, RestartPolicy policy, bool strides)
      : Arm(toolbox, recipe), policy_(policy), strides_(strides && context().problem.hasCost()) {}

 private:
  static constexpr Value kRetreat = 4;

  void step() override {
    const Mac::Outcome outcome = stride_ > 1
                                     ? searcher().runUnder({aim()}, searcher().cutoff(policy_))
                                     : searcher().explore(policy_);
    const bool solved = outcome == Mac::Outcome::Solution;
    if (strides_ && solved) stride_ = std::min(2 * stride_ + 1, kMaxMagnitude);
    else stride_ /= kRetreat;
  }

  Atom aim() const {
    const Var cost = context().problem.cost;
    return engine().atMost(
        cost, std::max(context().incumbent.cost() - stride_, engine().domain(cost).min));
  }

  RestartPolicy policy_;
  bool strides_;
  Value stride_ = 0;
};

}  // namespace mini
