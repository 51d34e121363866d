// sum(coeff * x) != constant, of which x != y is the usual case. Nothing can be removed until one variable is left,
// so forward checking (Haralick and Elliott, 1980) gives arc consistency, in time linear in the arity.
#pragma once

#include "engine/engine.h"

namespace mini {

struct NotEqual : Propagator {
  NotEqual(Engine& engine, vector<Var> scope, vector<Value> coeffs, Value constant)
      : Propagator(engine, "not-equal", std::move(scope)), coeffs_(std::move(coeffs)), constant_(constant) {}

  Event events(int /*slot*/) const override { return kFixed; }
  bool notify(int /*slot*/) override { return propagate(); }

  bool propagate() override {
    Value rest = constant_;
    int open = -1;
    for (const int slot : slots()) {
      if (domain(slot).fixed()) rest -= coeffs_[slot] * domain(slot).min;
      else if (exchange(open, slot) >= 0) return true;
    }
    if (open < 0) return rest != 0 || fail();
    const Value coeff = coeffs_[open], v = std::abs(coeff) == 1 ? rest * coeff : rest / coeff;
    return v * coeff != rest || post(!engine_.equals(scope[open], v), open);
  }

  void explain(const Inference& inference, Reason& reason) override {
    for (const int slot : slots())
      if (slot != inference.cause.hint) past(slot, inference).describe(reason);
  }

 private:
  vector<Value> coeffs_;
  Value constant_;
};

}  // namespace mini
