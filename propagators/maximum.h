// The last variable is the maximum of the others, to bounds consistency, in linear time (Beldiceanu, CP 2001).
// A minimum is the maximum of the negated values.
#pragma once

#include "engine/engine.h"

namespace mini {

class Maximum : public Propagator {
 public:
  Maximum(Engine& engine, std::vector<Var> scope, bool negated)
      : Propagator(engine, "maximum", std::move(scope), kCostly), negated_(negated), result_(arity() - 1) {}

  Event events(int /*slot*/) const override { return kBounds; }

  bool propagate() override {
    Value highest = std::numeric_limits<Value>::min() / 2;
    int reaching = 0, candidate = 0;
    engine_.spend(std::uint64_t{2} * arity());
    for (int slot = 0; slot < result_; ++slot) {
      if (low(slot) > low(result_) && !post(atLeast(result_, low(slot)), slot)) return false;
      if (high(slot) > high(result_) && !post(!atLeast(slot, high(result_) + 1), result_)) return false;
    }
    for (int slot = 0; slot < result_; ++slot) {
      highest = std::max(highest, high(slot));
      if (high(slot) >= low(result_) && ++reaching == 1) candidate = slot;
    }
    if (reaching == 1 && !post(atLeast(candidate, low(result_)), kOnlyCandidate - candidate)) return false;
    return post(!atLeast(result_, highest + 1), kNoneHigher);
  }

  // A hint that is a slot says that the bound was copied from there.
  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    const int hint = inference.cause.hint;
    if (hint >= 0) return reason.push_back(engine_.transfer(inference.atom, scope_[hint]));
    const Atom reach = negated_ ? past(result_, inference).upper() : past(result_, inference).lower();
    const Value level = domain(result_).value(reach.index) * (negated_ ? -1 : 1);
    if (hint != kNoneHigher) reason.push_back(reach);
    for (int slot = 0; slot < result_; ++slot) {
      if (hint == kNoneHigher) reason.push_back(engine_.transfer(inference.atom, scope_[slot]));
      else if (slot != kOnlyCandidate - hint) reason.push_back(!atLeast(slot, level));
    }
  }

 private:
  static constexpr int kNoneHigher = -1, kOnlyCandidate = -2;

  Value low(int slot) const { return negated_ ? -domain(slot).max : domain(slot).min; }
  Value high(int slot) const { return negated_ ? -domain(slot).min : domain(slot).max; }
  Atom atLeast(int slot, Value v) const { return negated_ ? engine_.atMost(scope_[slot], -v) : engine_.atLeast(scope_[slot], v); }

  bool negated_;
  int result_;
};

}  // namespace mini
