// allDifferent for scopes so long that n removals from n domains would be too many. A fixed
// variable tells only the last one that took its value, in constant time. That prunes almost
// nothing.
#pragma once

#include <unordered_map>

#include "propagators/all_different_value.h"

namespace mini {

class AllDifferentLazy : public AllDifferentValue {
 public:
  using AllDifferentValue::AllDifferentValue;

  bool notify(int slot) override {
    int& taker = lastTakers_.try_emplace(domain(slot).min, slot).first->second;
    if (!separate(slot, taker)) return false;
    taker = slot;
    return true;
  }

 private:
  std::unordered_map<Value, int> lastTakers_;
};

}  // namespace mini
