// allDifferent by value: a fixed variable's value leaves the other domains. This is arc consistency
// on the pairwise differences (forward checking: Haralick and Elliott, 1980), in linear time for
// each variable fixed.
#pragma once

#include <unordered_map>

#include "engine/propagator.h"

namespace mini {

class AllDifferentValue : public Propagator {
 public:
  // A lazy one tells only the last variable that took the value, which takes constant time. It is
  // for scopes so long that n removals from n domains would be too many.
  AllDifferentValue(Engine& engine, vector<Var> scope, bool lazy)
      : Propagator(engine, "alldiff-value", std::move(scope)), lazy_(lazy) {}

  Event events(int /*slot*/) const override { return kFixed; }

  bool notify(int slot) override {
    if (!lazy_) {
      engine().work().add(2 * arity());
      return std::ranges::all_of(slots(), [&](int other) { return separate(slot, other); });
    }
    int& taker = lastTakers_.try_emplace(domain(slot).min, slot).first->second;
    if (!separate(slot, taker)) return false;
    taker = slot;
    return true;
  }

  bool propagate() override {
    return std::ranges::all_of(slots(), [&](int i) { return !domain(i).fixed() || notify(i); });
  }

 private:
  bool separate(int fixed, int other) {
    return other == fixed || post(!engine().equals(var(other), domain(fixed).min), fixed);
  }

  bool lazy_;
  std::unordered_map<Value, int> lastTakers_;
};

}  // namespace mini
