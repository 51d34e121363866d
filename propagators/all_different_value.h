// allDifferent by value: a fixed variable's value leaves the other domains. This is arc consistency on the pairwise
// differences (Haralick and Elliott's forward checking, 1980), in linear time for each variable fixed.
#pragma once

#include <unordered_map>

#include "engine/engine.h"

namespace mini {

class AllDifferentValue : public Propagator {
 public:
  // A lazy one only checks for clashes, in constant time, where n removals from n domains would be too many.
  AllDifferentValue(Engine& engine, std::vector<Var> scope, bool lazy)
      : Propagator(engine, "alldiff-value", std::move(scope)), lazy_(lazy) {}

  Event events(int /*slot*/) const override { return kFixed; }

  bool notify(int slot) override {
    const Value v = domain(slot).min;
    if (lazy_) {
      const int owner = std::exchange(owners_.try_emplace(v, slot).first->second, slot);
      if (owner == slot || !engine_.isTrue(engine_.equals(scope_[owner], v))) return true;
      owners_[v] = owner;
      return post(!engine_.equals(scope_[owner], v), slot);
    }
    engine_.spend(std::uint64_t{2} * arity());
    for (int other = 0; other < arity(); ++other) {
      if (other != slot && !post(!engine_.equals(scope_[other], v), slot)) return false;
    }
    return true;
  }

  bool propagate() override {
    for (int slot = 0; slot < arity(); ++slot) {
      if (domain(slot).fixed() && !notify(slot)) return false;
    }
    return true;
  }

  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    past(inference.cause.hint, inference).describe(reason);
  }

 private:
  bool lazy_;
  std::unordered_map<Value, int> owners_;  // the slot that took each value last; it may have let go since
};

}  // namespace mini
