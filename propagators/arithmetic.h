// z = x op y for mul, div, mod, pow and dist, over domains too large to tabulate. Interval
// arithmetic bounds z. An operand loses the longest run of values at either end whose image misses
// z, found by binary search. This is box consistency (Benhamou, McAllester and Van Hentenryck,
// 1994), in time logarithmic in the widths.
#pragma once

#include "engine/propagator.h"
#include "model/int_set.h"

namespace mini {

class Arithmetic : public Propagator {
 public:
  Arithmetic(Engine& engine, vector<Var> xyz, Op op, Value cap = 0)
      : Propagator(engine, "arithmetic", std::move(xyz)), op_(op), cap_(cap) {}

  Op op() const { return op_; }
  std::array<Var, 3> xyz() const { return {var(kX), var(kY), var(kZ)}; }

  Event events(int /*slot*/) const override { return kBounds; }
  bool propagate() override;
  Index effort() const override { return kUsualSteps; }

 private:
  enum Slot : std::uint8_t { kX, kY, kZ };
  enum class End : std::uint8_t { Low, High };
  static constexpr Index kUsualSteps = 100;

  Range hull(int slot) const { return {domain(slot).min, domain(slot).max}; }
  bool shave(int slot);
  Value countHopeless(int slot, End end) const;

  Op op_;
  Value cap_;  // as in interval::image()
};

}  // namespace mini
