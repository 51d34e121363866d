#pragma once

#include "engine/propagator.h"
#include "model/checker.h"
#include "model/problem.h"

namespace mini {

// Finds supports for a constraint that is a formula, by evaluating it on one tuple of the domains
// after another. A tuple goes by a number, whose digits are its indices. The domains must be
// listed.
class IntensionPropagator : public Propagator {
 public:
  IntensionPropagator(Engine& engine, const char* name, const flat::Intension& p)
      : Propagator(engine, name, p.vars), formula_(p.formula), shifts_(arity() + 1),
        values_(arity()) {
    for (int slot = arity() - 1; slot >= 0; --slot) {
      const auto largest = narrow<Word>(domain(slot).capacity - 1);
      shifts_[slot] = shifts_[slot + 1] + narrow(std::bit_width(largest));
    }
  }

  Index effort() const override {
    Index values = 0;
    for (const int slot : slots()) values += domain(slot).size;
    return values * arity();
  }

 protected:
  static constexpr Index kNoTuple = INT64_MAX;

  int indexIn(Index tuple, int slot) const {
    return narrow((tuple & ((Index{1} << shifts_[slot]) - 1)) >> shifts_[slot + 1]);
  }

  // A tuple is valid while all its values are in their domains.
  bool isValid(Index tuple) const {
    return all_of(slots(),
                  [&](int slot) { return testBit(domain(slot).bits, indexIn(tuple, slot)); });
  }

  // The first support of an index, from the tuple `first` on.
  Index seekSupport(int slot, int a, Index first = 0) { return extend(0, 0, {slot, a, first}); }

 private:
  static constexpr int kStepsPerCheck = 10;

  struct Wanted {
    int slot;
    int a;
    Index first;
  };

  // `start` has the digits of the slots before this one.
  Index extend(Index start, int slot, const Wanted& wanted) {
    if (slot == arity()) return check() ? start : kNoTuple;
    const Domain& d = domain(slot);
    const Index unit = Index{1} << shifts_[slot + 1];
    for (const int b : slot == wanted.slot ? Bits(bit(wanted.a), wordOf(wanted.a)) : d.indices()) {
      if (start + (b + 1) * unit <= wanted.first) continue;
      values_[slot] = d.value(b);
      const Index support = extend(start + b * unit, slot + 1, wanted);
      if (support != kNoTuple) return support;
    }
    return kNoTuple;
  }

  bool check() {
    countChecks(1);
    engine().work().add(kStepsPerCheck);
    return evaluate_(*formula_, values_) == 1;
  }

  shared_ptr<const Expr> formula_;
  Evaluator evaluate_;
  vector<int> shifts_;    // by slot: the bits of its digit and of the later ones
  vector<Value> values_;  // by slot: the tuple at hand
};

}  // namespace mini
