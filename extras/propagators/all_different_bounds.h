// allDifferent to bounds consistency, for domains too wide for a matching. An interval that holds
// as many variables as values is a Hall interval, and pushes the bounds of the others out (Puget,
// AAAI 1998). This is the quadratic form, over those variables alone that are narrow enough to be
// in one.
#pragma once

#include "extras/propagators/paced.h"
#include "model/int_set.h"

namespace mini {

class AllDifferentBounds : public PacedPropagator {
 public:
  AllDifferentBounds(Engine& engine, vector<Var> scope, bool adaptive)
      : PacedPropagator(engine, "alldiff-bounds", std::move(scope), adaptive) {}

  Event events(int /*slot*/) const override { return kBounds; }

  // The variables inside the interval, and the bound that reached into it.
  void explain(const Inference& inference, Reason& reason) override {
    const Range hall = intervals_[inference.cause.hint];
    for (const int slot : slots()) {
      const Atom lower = engine().atLeast(var(slot), hall.lo);
      const Atom upper = engine().atMost(var(slot), hall.hi);
      const Past then = past(slot, inference);
      if (var(slot) == inference.atom.var)
        reason.push_back(inference.atom.rel == Rel::Ge ? lower : upper);
      else if (then.lo >= lower.index && then.hi <= upper.index)
        reason.insert(reason.end(), {lower, upper});
    }
  }

 private:
  bool prune() override {
    vector<Range> tight;
    for (const int slot : slots())
      if (domain(slot).width() < arity()) tight.push_back({domain(slot).min, domain(slot).max});
    ranges::sort(tight, {}, [](Range range) { return pair(range.hi, range.lo); });
    engine().work().add(arity() + tight.size() * tight.size());
    for (const Range first : tight) {
      Value inside = 0;
      for (const Range last : tight) {
        if (last.lo < first.lo) continue;
        ++inside;
        const Range interval = {first.lo, last.hi};
        if (inside > interval.size()) return fail(hintFor(interval));
        // A single value is the business of AllDifferentValue.
        if (inside == interval.size() && inside > 1) pushOut(interval);
      }
    }
    return true;
  }

  void pushOut(Range hall) {
    const int hint = hintFor(hall);
    const Time before = engine().now();
    for (const int slot : slots()) {
      const Domain& d = domain(slot);
      if (d.min >= hall.lo && d.max > hall.hi) post(engine().atLeast(var(slot), hall.hi + 1), hint);
      if (d.min < hall.lo && d.max <= hall.hi) post(engine().atMost(var(slot), hall.lo - 1), hint);
    }
    if (engine().now() > before) engine().set(kept_, kept_ + 1);
  }

  int hintFor(Range interval) {
    intervals_.resize(kept_);
    intervals_.push_back(interval);
    return narrow(kept_);
  }

  vector<Range> intervals_;
  Index kept_ = 0;  // how many of them have pruned on this branch
};

}  // namespace mini
