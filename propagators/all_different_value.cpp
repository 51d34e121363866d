#include "propagators/all_different_value.h"

namespace mini {

bool AllDifferentValue::notify(int slot) {
  if (!lazy_) {
    engine().work().add(2 * arity());
    return std::ranges::all_of(slots(), [&](int other) { return separate(slot, other); });
  }
  int& taker = lastTakers_.try_emplace(domain(slot).min, slot).first->second;
  if (!separate(slot, taker)) return false;
  taker = slot;
  return true;
}

inline bool AllDifferentValue::separate(int fixed, int other) {
  return other == fixed || post(!engine().equals(var(other), domain(fixed).min), fixed);
}

bool AllDifferentValue::propagate() {
  return std::ranges::all_of(slots(), [&](int i) { return !domain(i).fixed() || notify(i); });
}

}  // namespace mini
