// sum(coeff * x) != constant, of which x != y is the usual case. Nothing can be removed until one
// variable is left, so forward checking (Haralick and Elliott, 1980) gives arc consistency, in time
// linear in the arity.
#pragma once

#include "engine/propagator.h"
#include "model/problem.h"

namespace mini {

class NotEqual : public Propagator {
 public:
  // The sum must outlive it: there can be millions of these, so it keeps no copy.
  NotEqual(Engine& engine, const flat::Linear& sum)
      : Propagator(engine, "not-equal", sum.scope()), terms_(sum.terms.data()),
        constant_(sum.constant) {}

  Event events(int /*slot*/) const override { return kFixed; }
  bool notify(int /*slot*/) override { return propagate(); }

  bool propagate() final {
    Value rest = constant_;
    int free = -1;
    for (const int slot : slots()) {
      if (domain(slot).fixed()) rest -= terms_[slot].coeff * domain(slot).min;
      else if (free < 0) free = slot;
      else return true;  // two are free
    }
    if (free < 0) return rest != 0 || fail();
    const Value coeff = terms_[free].coeff;
    if (std::abs(coeff) == 1) return removeValue(free, rest * coeff);  // division is slow
    if (rest % coeff != 0) return true;
    return removeValue(free, rest / coeff);
  }

 private:
  const Term* terms_;  // by slot
  Value constant_;
};

}  // namespace mini
