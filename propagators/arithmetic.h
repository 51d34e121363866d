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

  bool propagate() override {
    const Range result = interval::image(form_.op, std::array{hull(kX), hull(kY)});
    if (result.empty()) return fail();
    return setMin(kZ, result.lo) && setMax(kZ, result.hi) && shave(kX) && shave(kY);
  }

  Index effort() const override { return kUsualSteps; }

 protected:
  enum Slot : std::uint8_t { kX, kY, kZ };

  Range hull(int slot) const { return {domain(slot).min, domain(slot).max}; }

 private:
  enum class End : std::uint8_t { Low, High };
  static constexpr Index kUsualSteps = 100;

  bool shave(int slot) {
    const Range other = hull(slot == kX ? kY : kX);
    const auto [least, most] = hull(kZ);
    if (form_.op == Op::Mul && least > 0 && other.lo > 0)  // a short cut
      return setMin(slot, (least + other.hi - 1) / other.hi) && setMax(slot, most / other.lo);
    if (!setMin(slot, domain(slot).min + countHopeless(slot, End::Low))) return false;
    return setMax(slot, domain(slot).max - countHopeless(slot, End::High));
  }

  // How many values at one end of an operand's range cannot give a value of z.
  Value countHopeless(int slot, End end) const {
    std::array operands = {hull(kX), hull(kY)};
    const auto [lo, hi] = hull(slot);
    Value atLeast = 0;
    Value atMost = hi - lo + 1;
    Value count = 1;  // the usual answer is none, so that is tried first
    while (atLeast < atMost) {
      operands[slot] = end == End::Low ? Range{lo, lo + count - 1} : Range{hi - count + 1, hi};
      const Range result = interval::image(form_.op, operands);
      if (result.empty() || result.hi < domain(kZ).min || result.lo > domain(kZ).max)
        atLeast = count;
      else atMost = count - 1;
      count = (atLeast + atMost + 1) / 2;
    }
    return atLeast;
  }

  flat::Arithmetic form_;
};

}  // namespace mini
