// What the arithmetic propagators say in linear terms, under the present domains.
#pragma once

#include "extras/techniques/presolve/integers.h"
#include "propagators/arithmetic.h"
#include "propagators/element.h"
#include "propagators/sum.h"

namespace mini {

// A propagator that has a linear view, or none.
using LinearSource = std::variant<std::monostate, const Sum*, const Arithmetic*, const Element*>;

// sum(coeff * variable) <= limit, whenever the conditions hold.
struct LinearFact {
  std::map<Var, Int128> terms;
  Int128 limit = 0;
  Reason conditions;

  void add(const LinearFact& other, Int128 factor);
  void scale(Int128 factor);
};

// The inequalities that the propagator implies; none if it is not linear, or not yet. Variables
// that are narrow and fixed have become constants.
vector<LinearFact> inequalitiesOf(const LinearSource& source, const Engine& engine);

}  // namespace mini
