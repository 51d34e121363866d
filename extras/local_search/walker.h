// A local search as an arm. It proves nothing: the best solution that it meets in a turn is only a
// proposal, which the engine then propagates.
#pragma once

#include "extras/local_search/walk.h"
#include "extras/portfolio/arm.h"
#include "extras/tree_search/searcher.h"

namespace mini {

template <class Method> class Walker : public Arm {
 public:
  Walker(Workspace& workspace, const Definitions& definitions)
      : workspace_(workspace), inputs_(definitions.inputs()), searcher_(workspace, kNearBest),
        walk_(workspace.context(), definitions, workspace.budget()) {}

  void step() override {
    optional<vector<Value>> best;
    walk_.aimBelowIncumbent();
    while (!workspace_.turnIsOver() && (!best || workspace_.problem().hasCost())) {
      workspace_.budget().spend(1);
      if (walk_.stepToRecord()) best = walk_.values();
    }
    if (best) searcher_.propose(*best, inputs_);
  }

 private:
  Workspace& workspace_;
  const vector<Var>& inputs_;
  Searcher searcher_;
  Method walk_;
};

}  // namespace mini
