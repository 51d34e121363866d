// z = x op y for mul, div, mod, pow and dist over domains too large to tabulate. Interval arithmetic bounds z. An
// operand loses the longest run of values at either end whose image misses z, found by binary search: box
// consistency (Benhamou, McAllester and Van Hentenryck, 1994), in time logarithmic in the widths.
#pragma once

#include "engine/engine.h"
#include "model/image.h"

namespace mini {

struct Arithmetic : Propagator {
  Arithmetic(Engine& engine, vector<Var> xyz, Op op) : Propagator(engine, "arithmetic", std::move(xyz)), op_(op) {}

  Event events(int /*slot*/) const override { return kBounds; }

  bool propagate() override {
    const Range result = interval::image(op_, std::array{hull(0), hull(1)});
    if (result.empty()) return fail();
    return setMin(2, result.lo) && setMax(2, result.hi) && shave(0) && shave(1);
  }

 private:
  Range hull(int slot) const { return {domain(slot).min, domain(slot).max}; }
  bool shave(int i) { return setMin(i, hull(i).lo + hopeless(i, true)) && setMax(i, hull(i).hi - hopeless(i, false)); }

  // How many values at one end of an operand's range cannot give a value of z.
  Value hopeless(int slot, bool lowEnd) const {
    std::array operands = {hull(0), hull(1)};
    const auto [lo, hi] = hull(slot);
    Value sure = 0;
    for (Value count = 1, most = hi - lo + 1; sure < most; count = (sure + most + 1) / 2, engine_.spend(15)) {
      operands[slot] = lowEnd ? Range{lo, lo + count - 1} : Range{hi - count + 1, hi};
      const Range result = interval::image(op_, operands);
      if (result.empty() || result.hi < hull(2).lo || result.lo > hull(2).hi) sure = count;
      else most = count - 1;
    }
    return sure;
  }

  Op op_;
};

}  // namespace mini
