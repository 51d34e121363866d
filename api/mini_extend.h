// Everything needed to add a constraint or a heuristic to a Model. docs/extending.md explains it.
#pragma once

#include "engine/propagator.h"
#include "model/custom.h"
#include "search/scored_order.h"

namespace mini {

// Either part may be left out.
struct CustomSearch {
  // Returns the next decision, which must be open, or nothing to leave the choice to mini. It gets
  // the engine's variable for each of the model's, in order of declaration.
  std::function<optional<Atom>(const Engine&, const vector<Var>&)> decide = nullptr;

  // Replaces --var: makeOrder<YourOrder>, for a class derived from VariableOrder.
  OrderFactory variableOrder = nullptr;
};

}  // namespace mini
