// allDifferent to bounds consistency, for domains too wide for a matching. An interval that holds as many variables
// as values is a Hall interval, and pushes the bounds of the others out (Puget, AAAI 1998). This is the quadratic
// form, over those variables alone that are narrow enough to be in one.
#pragma once

#include "propagators/paced.h"

namespace mini {

struct AllDifferentBounds : PacedPropagator {
  AllDifferentBounds(Engine& engine, vector<Var> scope, bool adaptive)
      : PacedPropagator(engine, "alldiff-bounds", std::move(scope), adaptive) {}

  Event events(int /*slot*/) const override { return kBounds; }

  // The variables inside the interval, and the bound that reached into it.
  void explain(const Inference& inference, Reason& reason) override {
    const auto [lo, hi] = intervals_[inference.cause.hint];
    for (const int slot : slots()) {
      const Atom lower = engine_.atLeast(scope[slot], lo), upper = engine_.atMost(scope[slot], hi);
      const Store::Past then = past(slot, inference);
      if (scope[slot] == inference.atom.var) reason.push_back(inference.atom.rel == Rel::Ge ? lower : upper);
      else if (then.lo >= lower.index && then.hi <= upper.index) reason.insert(reason.end(), {lower, upper});
    }
  }

 private:
  bool prune() override {
    vector<pair<Value, Value>> narrow;  // (max, min)
    for (const int slot : slots())
      if (domain(slot).width() < arity()) narrow.emplace_back(domain(slot).max, domain(slot).min);
    ranges::sort(narrow);
    engine_.spend(arity() + narrow.size() * narrow.size());
    for (const auto& [unused, lo] : narrow)
      for (Value inside = 0; const auto& [hi, min] : narrow)
        if (min >= lo && ++inside > hi - lo && !exclude(lo, hi, inside > hi - lo + 1)) return false;
    return true;
  }

  bool exclude(Value lo, Value hi, bool overfull) {
    const int hint = static_cast<int>(kept_), before = engine_.now();
    intervals_.resize(kept_);
    intervals_.emplace_back(lo, hi);
    if (overfull) return fail(hint);
    for (int slot = 0; slot < arity() && lo < hi; ++slot) {  // a single value is the business of AllDifferentValue
      if (domain(slot).min >= lo && domain(slot).max > hi) post(engine_.atLeast(scope[slot], hi + 1), hint);
      if (domain(slot).min < lo && domain(slot).max <= hi) post(engine_.atMost(scope[slot], lo - 1), hint);
    }
    if (engine_.now() > before) engine_.set(kept_, kept_ + 1);
    return true;
  }

  vector<pair<Value, Value>> intervals_;  // those that pruned on this branch
  Index kept_ = 0;
};

}  // namespace mini
