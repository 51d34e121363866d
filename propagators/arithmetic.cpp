#include "propagators/arithmetic.h"

#include "model/interval.h"

namespace mini {

bool Arithmetic::propagate() {
  const Range result = interval::image(form_.op, std::array{hull(kX), hull(kY)}, form_.cap);
  if (result.empty()) return fail();
  return setMin(kZ, result.lo) && setMax(kZ, result.hi) && shave(kX) && shave(kY);
}

bool Arithmetic::shave(int slot) {
  if (!setMin(slot, domain(slot).min + countHopeless(slot, End::Low))) return false;
  return setMax(slot, domain(slot).max - countHopeless(slot, End::High));
}

// How many values at one end of an operand's range cannot give a value of z.
Value Arithmetic::countHopeless(int slot, End end) const {
  std::array operands = {hull(kX), hull(kY)};
  const auto [lo, hi] = hull(slot);
  Value atLeast = 0;
  Value atMost = hi - lo + 1;
  Value count = 1;  // the usual answer is none, so that is tried first
  while (atLeast < atMost) {
    operands[slot] = end == End::Low ? Range{lo, lo + count - 1} : Range{hi - count + 1, hi};
    const Range result = interval::image(form_.op, operands, form_.cap);
    if (result.empty() || result.hi < domain(kZ).min || result.lo > domain(kZ).max) atLeast = count;
    else atMost = count - 1;
    count = (atLeast + atMost + 1) / 2;
  }
  return atLeast;
}

}  // namespace mini
