// The successors form one cycle through all nodes. docs/labs.md sets the task, and
// `make lab-circuit` judges it.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

class OneCycle : public Propagator {
 public:
  // A slot is a node, and its variable is its successor. An allDifferent holds on them too.
  OneCycle(Engine& engine, const vector<Var>& next) : Propagator(engine, "one-cycle", next) {}

  // Returns false on failure. So far it only forbids the cycles of one node.
  // Of use: arity(), domain(slot).fixed(), domain(slot).min and removeValue(slot, v).
  bool propagate() override {
    return all_of(slots(), [&](int node) { return removeValue(node, node); });
  }
};

}  // namespace mini
