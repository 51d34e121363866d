#pragma once

#include "engine/propagator.h"
#include "propagators/tuples.h"

namespace mini {

// What the algorithms for tables of allowed tuples share. The domains must be listed.
class TablePropagator : public Propagator {
 public:
  TablePropagator(Engine& engine, const char* name, vector<Var> scope, shared_ptr<Tuples> tuples)
      : Propagator(engine, name, std::move(scope),
                   tuples->count() > kManyTuples ? kCostly : kCheap),
        tuples_(std::move(tuples)) {}

  Index effort() const override {
    Index values = 0;
    for (const int slot : slots()) values += domain(slot).size;
    return values * arity() + tuples_->count() / kTuplesPerStep;
  }

  Tuples& tuples() const { return *tuples_; }

 protected:
  static constexpr Index kNoTuple = INT64_MAX;  // a tuple goes by its row

  int indexIn(Index row, int slot) const { return tuples()[row][slot]; }  // negative for a star

  // A tuple is valid while all its values are in their domains.
  bool isValid(Index row) const {
    const int* tuple = tuples()[row];
    for (const int slot : slots())
      if (tuple[slot] != Tuples::kAny && !testBit(domain(slot).bits, tuple[slot])) return false;
    return true;
  }

  // The same, for a tuple that is tried as a new support.
  bool check(int row) const {
    countChecks(1);
    return isValid(row);
  }

  // The first support of an index, from the row `first` on.
  Index seekSupport(int slot, int a, Index first = 0) {
    Index support = kNoTuple;
    for (const int cell : {Tuples::kAny, a}) {
      const vector<int>& rows = tuples().rowsWith(slot, cell);
      auto row = first == 0 ? rows.begin() : ranges::lower_bound(rows, first);
      for (; row != rows.end() && *row < support; ++row)
        if (check(*row)) support = *row;
    }
    return support;
  }

  // Fails, for want of any tuple. Any variable can be wiped out; the smallest makes the shortest
  // trace.
  bool wipeOut() {
    const int slot = ranges::min(slots(), {}, [&](int i) { return domain(i).size; });
    return filter(slot, [](int /*a*/) { return false; });
  }

 private:
  static constexpr int kManyTuples = 1000;
  static constexpr int kTuplesPerStep = 16;  // most are dead, or need no look

  shared_ptr<Tuples> tuples_;
};

}  // namespace mini
