// Exactly `count` of the variables take `value`. docs/labs.md sets the task, and
// `make lab-propagator` judges it.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

class Exactly : public Propagator {
 public:
  Exactly(Engine& engine, const vector<Var>& scope, Value value, int count)
      : Propagator(engine, "exactly", scope), value_(value), count_(count) {}

  // Returns false on failure. So far it only fails when too many variables have taken the value.
  // Of use: has(slot, v), removeValue(slot, v), setMin(slot, v) and setMax(slot, v).
  bool propagate() override {
    int taken = 0;
    for (const int slot : slots())
      if (domain(slot).fixed() && has(slot, value_)) ++taken;
    if (taken > count_) return fail();
    return true;
  }

 private:
  Value value_;
  int count_;
};

}  // namespace mini
