// Exactly `count` of the variables take `value`. It reaches arc consistency in one pass: while
// some but not all of the undecided variables are needed, each of them may go either way.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

class Exactly : public Propagator {
 public:
  Exactly(Engine& engine, const vector<Var>& scope, Value value, int count)
      : Propagator(engine, "exactly", scope), value_(value), count_(count) {}

  bool propagate() override {
    int taken = 0;
    vector<int> undecided;
    for (const int slot : slots()) {
      if (!has(slot, value_)) continue;
      if (domain(slot).fixed()) ++taken;
      else undecided.push_back(slot);
    }
    const int missing = count_ - taken;
    if (missing < 0 || missing > ssize(undecided)) return fail();
    if (missing == 0) return all_of(undecided, [&](int slot) { return removeValue(slot, value_); });
    if (missing == ssize(undecided))
      return all_of(undecided,
                    [&](int slot) { return setMin(slot, value_) && setMax(slot, value_); });
    return true;
  }

 private:
  Value value_;
  int count_;
};

}  // namespace mini
