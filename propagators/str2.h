// Simple tabular reduction, STR2 (Lecoutre, Constraints 2011). One pass over the live tuples drops
// those that have died, and collects the values that the rest support. It checks only the variables
// that changed, and collects only for those that still have an unsupported value. It reaches arc
// consistency in at most arity * live tuples steps.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Str2 : public TablePropagator {
 public:
  Str2(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples);

  bool notify(int slot) override { return domain(slot).size == lastSizes_[slot] || schedule(); }
  bool propagate() override;
  Index effort() const override { return (live_ + arity()) * arity(); }

 private:
  struct Changed {
    int slot;
    const Word* bits;
  };

  void prepare();
  bool isValid(const int* tuple) const;
  void collect(const int* tuple);

  vector<int> rows_;  // the live ones come first, so backtracking need only restore their number
  Index live_;
  vector<Index> lastSizes_;         // by slot: its size after the last call
  vector<Changed> changed_;         // Sval in the paper
  vector<int> unsupported_;         // Ssup in the paper
  vector<vector<Word>> supported_;  // by slot: gacValues in the paper
  vector<Index> missing_;           // by slot: how many values are not in that set yet
};

}  // namespace mini
