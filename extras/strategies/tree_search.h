// Complete search with restarts. After a solution it may take *strides*: it aims at a larger
// improvement each time, for as long as that succeeds, so a wide objective is crossed in a
// logarithmic number of steps.
#pragma once

#include "extras/strategies/searcher.h"
#include "search/restarts.h"

namespace mini {

class TreeSearch : public Arm {
 public:
  TreeSearch(Toolbox& toolbox, const Recipe& recipe, RestartPolicy policy, bool strides)
      : toolbox_(toolbox), context_(toolbox.context()), searcher_(toolbox, recipe), policy_(policy),
        strides_(strides && context_.problem.hasCost()) {}

  void takeTurn() override {
    searcher_.resume();
    do {
      runOnce();
    } while (!toolbox_.turnIsOver());
  }

  double estimate() const override { return searcher_.estimate(); }

 private:
  static constexpr Value kRetreat = 4;

  void runOnce() {
    vector<Atom> aim;
    if (stride_ > 1) {
      const Var cost = context_.problem.cost;
      const Value target = context_.incumbent.cost() - stride_;
      aim = {context_.engine.atMost(cost, std::max(target, context_.engine.domain(cost).min))};
    }
    const Value cutoff = cutoffOf(policy_, runs_, context_);
    const bool solved = searcher_.run(cutoff, aim) == Mac::Outcome::Solution;
    if (!solved && aim.empty()) ++runs_;
    if (strides_ && solved) stride_ = std::min(2 * stride_ + 1, kMaxMagnitude);
    else stride_ /= kRetreat;
  }

  Toolbox& toolbox_;
  Context& context_;
  Searcher searcher_;
  RestartPolicy policy_;
  bool strides_;
  uint64_t runs_ = 0;
  Value stride_ = 0;
};

}  // namespace mini
