// sum(coeff * x) != constant, of which x != y is the usual case. Nothing can be removed until one variable is left,
// so forward checking (Haralick and Elliott, 1980) gives arc consistency, in time linear in the arity.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

class NotEqual : public Propagator {
 public:
  NotEqual(Engine& engine, const Primitive& sum)
      : Propagator(engine, "not-equal", sum.vars), coeffs_(sum.coeffs), constant_(sum.constant) {}

  Event events(int /*slot*/) const override { return kFixed; }
  bool notify(int /*slot*/) override { return propagate(); }

  bool propagate() override {
    Value rest = constant_;
    int open = -1;
    for (int slot = 0; slot < arity(); ++slot) {
      if (domain(slot).fixed()) rest -= coeffs_[slot] * domain(slot).min;
      else if (std::exchange(open, slot) >= 0) return true;
    }
    if (open < 0) return rest != 0 || fail(-1);
    const Value coeff = coeffs_[open], v = std::abs(coeff) == 1 ? rest * coeff : rest / coeff;
    return v * coeff != rest || remove(open, domain(open).find(v));
  }

  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    for (int slot = 0; slot < arity(); ++slot) {
      if (slot != inference.cause.hint) past(slot, inference).describe(reason);
    }
  }

 private:
  std::vector<Value> coeffs_;
  Value constant_;
};

}  // namespace mini
