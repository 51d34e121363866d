// A maximum is no greater than the greatest upper bound of its operands, and a minimum likewise.
// The sums and the clause that state it see this only once a single operand can reach the result;
// with this rule they are bounds consistent. It sleeps while its *support*, the operand that had
// that bound, keeps it. A call is linear.
#pragma once

#include "extras/globals/propagators/history.h"
#include "model/int_set.h"

namespace mini {

// The result is the last slot.
class Extremum : public Propagator {
 public:
  Extremum(Engine& engine, vector<Var> scope, bool isMaximum)
      : Propagator(engine, "extremum", std::move(scope)), isMaximum_(isMaximum) {}

  Event events(int /*slot*/) const override { return isMaximum_ ? kMaxFell : kMinRose; }
  bool notify(int slot) override { return slot != support_ || schedule(); }

  bool propagate() override {
    const int support = ranges::max(operands(), {}, [&](int slot) { return reachOf(slot); });
    engine().set(support_, support);
    const Domain& d = domain(support);
    return isMaximum_ ? setMax(result(), d.max) : setMin(result(), d.min);
  }

  void explain(const Inference& inference, Reason& reason) override {
    Value reach = -kMaxMagnitude;
    for (const int slot : operands()) {
      const Past then = past(slot, inference);
      reach = std::max(reach, isMaximum_ ? then.value(then.hi) : -then.value(then.lo));
    }
    for (const int slot : operands())
      reason.push_back(isMaximum_ ? engine().atMost(var(slot), reach)
                                  : engine().atLeast(var(slot), -reach));
  }

 private:
  int result() const { return arity() - 1; }
  std::ranges::iota_view<int, int> operands() const { return std::views::iota(0, result()); }
  Value reachOf(int slot) const { return isMaximum_ ? domain(slot).max : -domain(slot).min; }

  bool isMaximum_;
  Index support_ = 0;
};

}  // namespace mini
