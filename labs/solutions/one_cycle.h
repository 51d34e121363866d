// The successors form one cycle through all nodes. A path of fixed arcs that has not met every node
// may not return to its first. Each node is tried as the first, which takes quadratic time.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

class OneCycle : public Propagator {
 public:
  // A slot is a node, and its variable is its successor. An allDifferent holds on them too.
  OneCycle(Engine& engine, const vector<Var>& next) : Propagator(engine, "one-cycle", next) {}

  bool propagate() override {
    for (const int first : slots()) {
      int last = first;
      for (int nodes = 1; nodes < arity(); ++nodes) {
        if (!removeValue(last, first)) return false;
        if (!domain(last).fixed()) break;
        last = static_cast<int>(domain(last).min);
      }
    }
    return true;
  }
};

}  // namespace mini
