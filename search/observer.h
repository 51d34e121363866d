#pragma once

#include "engine/atom.h"
#include "model/util.h"

namespace mini {

// Is told what the search does, and must not change it. This one ignores everything. Decisions,
// refutations and removals are on the trail.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void onFailure() {}  // the engine's conflict() says which
  virtual void onSolution() {}
  virtual void onLastConflict(Var /*chosen*/) {}
  virtual void onRestart(size_t /*nogoods*/) {}
  virtual void onLearnt(const vector<Atom>& /*clause*/) {}
  virtual void onProgress(double /*seconds*/, Value /*cost*/, Value /*bound*/) {}
  virtual void onEnd(const Result& /*result*/) {}
};

}  // namespace mini
