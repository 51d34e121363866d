// Simple tabular reduction, STR2 (Lecoutre, Constraints 2011). One pass over the live tuples drops
// those that have died, and collects the values that the rest support. It checks only the variables
// that changed, and collects only for those that still have an unsupported value. It reaches arc
// consistency in at most arity * live tuples steps.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Str2 : public TablePropagator {
 public:
  Str2(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
      : TablePropagator(engine, "str2", std::move(scope), std::move(tuples)),
        rows_(numbersBelow(this->tuples().count())), live_(ssize(rows_)), lastSizes_(arity()),
        supported_(arity()), missing_(arity()) {}

  bool notify(int slot) override { return domain(slot).size == lastSizes_[slot] || schedule(); }

  bool propagate() override {
    prepare();
    countChecks(live_);
    countRevisions(unsupported_.size());
    Index live = live_;
    for (Index i = live - 1; i >= 0; --i) {
      const int* tuple = tuples()[rows_[i]];
      if (isStillValid(tuple)) {
        collect(tuple);
      } else {
        --live;
        std::swap(rows_[i], rows_[live]);
      }
    }
    engine().set(live_, live);
    if (live == 0) return wipeOut();
    for (const int slot : unsupported_)
      filter(slot, [&](int a) { return testBit(supported_[slot].data(), a); });
    for (const int slot : slots()) engine().set(lastSizes_[slot], domain(slot).size);
    return true;
  }

  Index effort() const override { return (live_ + arity()) * arity(); }

 private:
  struct Changed {
    int slot;
    const Word* bits;
  };

  void prepare() {
    changed_.clear();
    unsupported_.clear();
    for (const int slot : slots()) {
      const Domain& d = domain(slot);
      if (d.size != lastSizes_[slot]) changed_.push_back({slot, d.bits});
      if (!d.fixed()) unsupported_.push_back(slot);
      supported_[slot].assign(d.words(), 0);
      missing_[slot] = d.size;
    }
  }

  bool isStillValid(const int* tuple) const {
    for (const auto [slot, bits] : changed_)
      if (tuple[slot] != Tuples::kAny && !testBit(bits, tuple[slot])) return false;
    return true;
  }

  // A variable leaves the list once all its values are supported.
  void collect(const int* tuple) {
    for (auto i = ssize(unsupported_) - 1; i >= 0; --i) {
      const int slot = unsupported_[i];
      const int a = tuple[slot];
      if (a != Tuples::kAny) {
        if (testBit(supported_[slot].data(), a)) continue;
        setBit(supported_[slot].data(), a);
        --missing_[slot];
      }
      if (a == Tuples::kAny || missing_[slot] == 0) unsupported_.erase(unsupported_.begin() + i);
    }
  }

  vector<int> rows_;  // the live ones come first, so backtracking need only restore their number
  Index live_;
  vector<Index> lastSizes_;         // by slot: its size after the last call
  vector<Changed> changed_;         // Sval in the paper
  vector<int> unsupported_;         // Ssup in the paper
  vector<vector<Word>> supported_;  // by slot: gacValues in the paper
  vector<Index> missing_;           // by slot: how many values are not in that set yet
};

}  // namespace mini
