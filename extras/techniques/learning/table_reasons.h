// Why a table removed a value: each tuple that would have supported it had lost another of its
// values. Of those removals it cites one that is cited already, or that costs the clause nothing,
// or else the earliest. It takes a step for each cell of those tuples.
#pragma once

#include "extras/techniques/learning/reasons.h"
#include "propagators/table_propagator.h"

namespace mini {

// One serves all the tables of an engine.
class TableReasons {
 public:
  explicit TableReasons(const Reasons& reasons) : engine_(reasons.engine()), reasons_(reasons) {}

  void explain(const TablePropagator& p, const Inference& inference, Reason& reason) {
    const int target = inference.cause.hint;
    Tuples& tuples = p.tuples();
    forgetPrices(tuples);
    for (const Index cell : {inference.atom.index, Index{Tuples::kAny}}) {
      const vector<int>& rows = tuples.rowsWith(target, cell);
      engine_.work().add(rows.size() * (p.arity() + 1));
      for (const int row : rows)
        if (!isCovered(tuples[row], p.arity())) cover(p, tuples[row], inference, reason);
    }
  }

 private:
  static constexpr Time kCited = -1;
  static constexpr Time kUnknown = -2;

  // Each slot has a place for kAny, and then one for each index.
  void forgetPrices(const Tuples& tuples) {
    firsts_.clear();
    int places = 0;
    for (int slot = 0; slot < tuples.arity(); ++slot) {
      firsts_.push_back(places + 1);
      places += tuples.capacity(slot) + 1;
    }
    prices_.assign(places, kUnknown);
    engine_.work().add(places / 8);
  }

  bool isCovered(const int* tuple, int arity) const {
    bool covered = false;
    for (int slot = 0; slot < arity; ++slot)
      covered |= prices_[firsts_[slot] + tuple[slot]] == kCited;
    return covered;
  }

  void cover(const TablePropagator& p, const int* tuple, const Inference& inference,
             Reason& reason) {
    pair<Time, int> cheapest = {kNever, 0};
    for (const int slot : p.slots()) {
      if (slot == inference.cause.hint || tuple[slot] == Tuples::kAny) continue;
      Time& price = prices_[firsts_[slot] + tuple[slot]];
      if (price == kUnknown) price = priceOf({p.scope()[slot], Rel::Ne, tuple[slot]}, inference);
      if (price == kCited) return;
      cheapest = std::min(cheapest, {price, slot});
    }
    const int slot = cheapest.second;
    prices_[firsts_[slot] + tuple[slot]] = kCited;
    reason.push_back({p.scope()[slot], Rel::Ne, tuple[slot]});
  }

  Time priceOf(Atom removal, const Inference& inference) const {
    const Time time = engine_.isTrue(removal) ? inference.history->since(removal) : kNever;
    if (time >= inference.time) return kNever;
    if (time == kAtRoot) return kCited;
    return reasons_.isFree(time) ? 0 : time;
  }

  Engine& engine_;
  const Reasons& reasons_;
  vector<int> firsts_;   // by slot: the place of its index 0
  vector<Time> prices_;  // by place; found on demand
};

}  // namespace mini
