// AC3 (Mackworth, 1977), for tables of any arity. Each revision looks for a support for each value,
// from the start of its tuples. It reaches arc consistency, and remembers nothing: on binary
// constraints, that costs O(e d^3) checks.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Ac3 : public TablePropagator {
 public:
  Ac3(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
      : TablePropagator(engine, "ac3", std::move(scope), std::move(tuples)) {}

  bool propagate() override {
    return all_of(slots(), [&](int slot) { return revise(slot); });
  }

 private:
  bool revise(int slot) {
    countRevisions(1);
    return filter(slot, [&](int a) { return seekSupport(slot, a); });
  }

  bool seekSupport(int slot, int a) {
    for (const int cell : {Tuples::kAny, a})
      for (const int row : tuples().rowsWith(slot, cell))
        if (check(row)) return true;
    return false;
  }
};

}  // namespace mini
