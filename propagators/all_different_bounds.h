// allDifferent to bounds consistency, for domains too wide for a matching. An interval that holds as many variables
// as values is a Hall interval, and pushes the bounds of the others out (Puget, AAAI 1998). This is the quadratic
// form, over those variables alone that are narrow enough to be in one.
#pragma once

#include "propagators/pacer.h"

namespace mini {

class AllDifferentBounds : public Propagator {
 public:
  AllDifferentBounds(Engine& engine, std::vector<Var> scope, bool adaptive)
      : Propagator(engine, "alldiff-bounds", std::move(scope), kCostly), pacer_(adaptive) {}

  Event events(int /*slot*/) const override { return kBounds; }
  bool propagate() override { return pacer_.run(engine_, [&] { return findHallIntervals(); }); }

  // The variables inside the interval, and the bound that reached into it.
  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    const auto [lo, hi] = intervals_[inference.cause.hint];
    const Atom atom = inference.atom;
    if (!inference.isFailure()) reason.push_back(atom.rel == Rel::Ge ? engine_.atLeast(atom.var, lo) : engine_.atMost(atom.var, hi));
    for (int slot = 0; slot < arity(); ++slot) {
      const Atom lower = engine_.atLeast(scope_[slot], lo), upper = engine_.atMost(scope_[slot], hi);
      const Store::Past then = past(slot, inference);
      if (then.lo >= lower.index && then.hi <= upper.index) reason.insert(reason.end(), {lower, upper});
    }
  }

 private:
  bool findHallIntervals() {
    std::vector<std::pair<Value, Value>> narrow;  // (max, min)
    for (int slot = 0; slot < arity(); ++slot) {
      if (domain(slot).max - domain(slot).min < arity()) narrow.emplace_back(domain(slot).max, domain(slot).min);
    }
    std::ranges::sort(narrow);
    engine_.spend(arity() + narrow.size() * narrow.size());
    for (const auto& [unused, lo] : narrow) {
      Value inside = 0;
      for (const auto& [hi, min] : narrow) {
        if (min >= lo && ++inside > hi - lo && !exclude(lo, hi, inside > hi - lo + 1)) return false;
      }
    }
    return true;
  }

  bool exclude(Value lo, Value hi, bool overfull) {
    const int hint = static_cast<int>(kept_);
    const std::uint64_t before = engine_.removals;
    intervals_.resize(kept_);
    intervals_.emplace_back(lo, hi);
    if (overfull) return fail(hint);
    for (int slot = 0; slot < arity() && lo < hi; ++slot) {  // a single value is the business of AllDifferentValue
      const Domain& d = domain(slot);
      if (d.min >= lo && d.max > hi && !setMin(slot, hi + 1, hint)) return false;
      if (d.min < lo && d.max <= hi && !setMax(slot, lo - 1, hint)) return false;
    }
    if (engine_.removals > before && engine_.level() > 0) engine_.set(kept_, kept_ + 1);
    return true;
  }

  Pacer pacer_;
  std::vector<std::pair<Value, Value>> intervals_;  // those that pruned on this branch
  Value kept_ = 0;
};

}  // namespace mini
