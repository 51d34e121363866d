// Simple tabular reduction, STR1 (Ullmann, Information Sciences 2007). One pass over the live
// tuples drops those that have died, and collects the values that the rest support. Unlike STR2, it
// reads every value of every live tuple. It reaches arc consistency in arity * live tuples steps.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Str1 : public TablePropagator {
 public:
  Str1(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
      : TablePropagator(engine, "str1", std::move(scope), std::move(tuples)),
        rows_(numbersBelow(this->tuples().count())), live_(ssize(rows_)) {}

  bool propagate() override {
    vector<vector<bool>> supported;  // by slot and index
    for (const int slot : slots()) supported.emplace_back(domain(slot).capacity);
    Index live = live_;
    for (Index i = live - 1; i >= 0; --i) {
      if (check(rows_[i])) {
        collect(rows_[i], supported);
      } else {
        --live;
        std::swap(rows_[i], rows_[live]);
      }
    }
    engine().set(live_, live);
    countRevisions(arity());
    if (live == 0) return wipeOut();
    for (const int slot : slots()) filter(slot, [&](int a) -> bool { return supported[slot][a]; });
    return true;
  }

  Index effort() const override { return (live_ + arity()) * arity(); }

 private:
  void collect(int row, vector<vector<bool>>& supported) const {
    for (const int slot : slots())
      for (const int a : tuples().matches(row, slot)) supported[slot][a] = true;
  }

  vector<int> rows_;  // the live ones come first, so backtracking need only restore their number
  Index live_;
};

}  // namespace mini
