// z = x op y for mul, div, mod, pow and dist, over domains too large to tabulate. Interval
// arithmetic bounds z. An operand loses the longest run of values at either end whose image misses
// z, found by binary search. This is box consistency (Benhamou, McAllester and Van Hentenryck,
// 1994), in time logarithmic in the widths.
#pragma once

#include "engine/propagator.h"
#include "model/problem.h"

namespace mini {

class Arithmetic : public Propagator {
 public:
  Arithmetic(Engine& engine, const flat::Arithmetic& form)
      : Propagator(engine, "arithmetic", form.scope()), form_(form) {}

  const flat::Arithmetic& form() const { return form_; }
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

  flat::Arithmetic form_;
};

}  // namespace mini
