// z = x op y for mul, div, mod, pow and dist over domains too large to tabulate. Interval arithmetic bounds z. An
// operand loses the longest run of values at either end whose image misses z, found by binary search: box
// consistency (Benhamou, McAllester and Van Hentenryck, 1994), in time logarithmic in the widths.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

class Arithmetic : public Propagator {
 public:
  Arithmetic(Engine& engine, const Primitive& p) : Propagator(engine, "arithmetic", p.vars), op_(p.op) {}

  Event events(int /*slot*/) const override { return kBounds; }

  bool propagate() override {
    const Range result = image(op_, std::array{hull(0), hull(1)});
    if (result.empty()) return fail();
    if (!setMin(2, result.lo) || !setMax(2, result.hi)) return false;
    for (const int slot : {0, 1}) {
      if (!setMin(slot, hull(slot).lo + hopeless(slot, true)) || !setMax(slot, hull(slot).hi - hopeless(slot, false))) return false;
    }
    return true;
  }

  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    for (const int slot : {0, 1, 2}) reason.insert(reason.end(), {past(slot, inference).lower(), past(slot, inference).upper()});
  }

 private:
  Range hull(int slot) const { return {domain(slot).min, domain(slot).max}; }

  // How many values at one end of an operand's range cannot give a value of z.
  Value hopeless(int slot, bool lowEnd) const {
    std::array operands = {hull(0), hull(1)};
    const auto [lo, hi] = hull(slot);
    Value sure = 0, most = hi - lo + 1;
    for (Value count = 1; sure < most; count = (sure + most + 1) / 2) {
      operands[slot] = lowEnd ? Range{lo, lo + count - 1} : Range{hi - count + 1, hi};
      const Range result = image(op_, operands);
      if (result.empty() || result.hi < hull(2).lo || result.lo > hull(2).hi) sure = count;
      else most = count - 1;
      engine_.spend(10);
    }
    return sure;
  }

  Op op_;
};

}  // namespace mini
