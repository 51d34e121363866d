// allDifferent by value: a fixed variable's value leaves the other domains. This is arc consistency on the pairwise
// differences (Haralick and Elliott's forward checking, 1980), in linear time for each variable fixed.
#pragma once

#include "engine/engine.h"

namespace mini {

struct AllDifferentValue : Propagator {
  // A lazy one tells only the last variable that took the value, where n removals from n domains would be too many.
  AllDifferentValue(Engine& engine, vector<Var> scope, bool lazy)
      : Propagator(engine, "alldiff-value", std::move(scope)), lazy_(lazy) {}

  Event events(int /*slot*/) const override { return kFixed; }

  bool notify(int slot) override {
    const Value v = domain(slot).min;
    const int first = lazy_ ? takers_.try_emplace(v, slot).first->second : 0, last = lazy_ ? first : arity() - 1;
    engine_.spend(2 * (last - first));
    for (int other = first; other <= last; ++other)
      if (other != slot && !post(!engine_.equals(scope[other], v), slot)) return false;
    if (lazy_) takers_[v] = slot;
    return true;
  }

  bool propagate() override {
    return all_of(slots(), [&](int i) { return !domain(i).fixed() || notify(i); });
  }

  void explain(const Inference& i, Reason& reason) override { past(i.cause.hint, i).describe(reason); }

 private:
  bool lazy_;
  std::unordered_map<Value, int> takers_;
};

}  // namespace mini
