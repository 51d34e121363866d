// A local search as an arm. It proves nothing: the best solution that it meets in a turn is only a
// proposal, which the engine then propagates. Until there is a solution, it now and then moves to
// the largest assignment that a tree search has reached (Cai and Zhang, SAT 2021).
#pragma once

#include "extras/techniques/local_search/walk.h"
#include "extras/techniques/portfolio/arm.h"
#include "extras/techniques/tree_search/searcher.h"

namespace mini {

template <class Method> class Walker : public Arm {
 public:
  Walker(Workspace& workspace, const Definitions& definitions)
      : workspace_(workspace), inputs_(definitions.inputs()), searcher_(workspace, kNearBest),
        walk_(workspace.context(), definitions, workspace.budget()) {}

  void step() override {
    optional<vector<Value>> best;
    leastBefore_ = least_;
    walk_.aimBelowIncumbent();
    ++turns_;
    if (turns_ % kTurnsPerVisit == 0) visitTarget();
    while (!workspace_.turnIsOver() && (!best || workspace_.problem().hasCost())) {
      workspace_.budget().spend(1);
      if (walk_.stepToRecord()) best = walk_.values();
      least_ = std::min(least_, walk_.violation());
    }
    if (best) searcher_.propose(*best, inputs_);
  }

  bool hasComeNearer() const override {
    return !workspace_.context().incumbent.exists() && least_ < leastBefore_;
  }

 private:
  static constexpr uint64_t kTurnsPerVisit = 4;

  void visitTarget() {
    const Context& context = workspace_.context();
    if (context.target && !context.incumbent.exists()) walk_.moveTo(*context.target);
  }

  Workspace& workspace_;
  const vector<Var>& inputs_;
  Searcher searcher_;
  Method walk_;
  uint64_t turns_ = 0;
  Value least_ = INT64_MAX;        // violation
  Value leastBefore_ = INT64_MAX;  // its last turn
};

}  // namespace mini
