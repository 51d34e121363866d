#include "propagators/not_equal.h"

namespace mini {

bool NotEqual::propagate() {
  Value rest = constant_;
  int free = -1;
  for (const int slot : slots()) {
    if (domain(slot).fixed()) rest -= terms_[slot].coeff * domain(slot).min;
    else if (free < 0) free = slot;
    else return true;  // two are free
  }
  if (free < 0 && rest == 0) return fail();
  if (free < 0) return true;
  const Value coeff = terms_[free].coeff;
  if (std::abs(coeff) == 1) return removeValue(free, rest * coeff);  // division is slow
  if (rest % coeff != 0) return true;
  return removeValue(free, rest / coeff);
}

}  // namespace mini
