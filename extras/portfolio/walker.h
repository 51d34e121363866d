// A local search as an arm. It proves nothing: the best solution that it meets in a turn is only a
// proposal, which the engine then propagates.
#pragma once

#include "extras/local_search/walk.h"
#include "extras/portfolio/arm.h"

namespace mini {

class Walker : public Arm {
 public:
  Walker(Toolbox& toolbox, const Recipe& recipe, unique_ptr<Walk> walk)
      : Arm(toolbox, recipe), walk_(std::move(walk)) {}

  bool hasWork() const override { return best_.empty() || context().problem.hasCost(); }
  bool hasComeNearer() override {
    const Value before = std::exchange(leastTold_, walk_->leastViolation());
    return !context().incumbent.exists() && leastTold_ < before;
  }

 private:
  void step() override {
    if (best_.empty()) walk_->aimBelowIncumbent();
    while (!toolbox().turnIsOver() && hasWork()) {
      engine().work().breathe();
      if (walk_->stepToRecord()) best_ = walk_->values();
    }
  }

  void endTurn() override {
    if (best_.empty()) return;
    searcher().propose(std::exchange(best_, {}), toolbox().definitions().inputs());
  }

  unique_ptr<Walk> walk_;
  vector<Value> best_;
  Value leastTold_ = INT64_MAX;
};

}  // namespace mini
