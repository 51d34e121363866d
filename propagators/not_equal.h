// sum(coeff * x) != constant, of which x != y is the usual case. Nothing can be removed until one
// variable is left, so forward checking (Haralick and Elliott, 1980) gives arc consistency, in time
// linear in the arity.
#pragma once

#include "engine/propagator.h"

namespace mini {

class NotEqual : public Propagator {
 public:
  // The coefficients must outlive it: there can be millions of these, so it keeps no copy.
  NotEqual(Engine& engine, vector<Var> scope, span<const Value> coeffs, Value constant)
      : Propagator(engine, "not-equal", std::move(scope)), coeffs_(coeffs.data()),
        constant_(constant) {}

  Event events(int /*slot*/) const override { return kFixed; }
  bool notify(int /*slot*/) override { return propagate(); }
  bool propagate() final;
  void explain(const Inference& inference, Reason& reason) override;

 private:
  const Value* coeffs_;  // by slot
  Value constant_;
};

}  // namespace mini
