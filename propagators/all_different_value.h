// allDifferent by value: a fixed variable's value leaves the other domains. This is arc consistency
// on the pairwise differences (forward checking: Haralick and Elliott, 1980), in linear time for
// each variable fixed.
#pragma once

#include "engine/propagator.h"
#include "model/util.h"

namespace mini {

class AllDifferentValue : public Propagator {
 public:
  AllDifferentValue(Engine& engine, vector<Var> scope)
      : Propagator(engine, "alldiff-value", std::move(scope)) {}

  Event events(int /*slot*/) const override { return kFixed; }

  bool notify(int slot) override {
    engine().work().add(2 * arity());
    return all_of(slots(), [&](int other) { return separate(slot, other); });
  }

  bool propagate() override {
    return all_of(slots(), [&](int slot) { return !domain(slot).fixed() || notify(slot); });
  }

 protected:
  bool separate(int fixed, int other) {
    return other == fixed || post(!engine().equals(var(other), domain(fixed).min), fixed);
  }
};

}  // namespace mini
