// Everything needed to add a constraint or a heuristic to mini. docs/extending.md explains it.
#pragma once

#include "extras/techniques/orders/scored_order.h"
#include "extras/techniques/orders/scored_values.h"
#include "extras/techniques/tree_search/restarts.h"

namespace mini {

// Any part may be left out.
struct CustomSearch {
  // Returns the next decision, which must be open, or nothing to leave the choice to mini. It gets
  // the engine's variable for each of the model's, in order of declaration.
  std::function<optional<Atom>(const Engine&, const vector<Var>&)> decide = nullptr;

  // Replaces --var: makeOrder<YourOrder>, for a class derived from VariableOrder.
  OrderFactory variableOrder = nullptr;

  // Replaces --val: makeValues<YourValues>, for a class derived from ScoredValues.
  ValuesFactory valueOrder = nullptr;

  // Replaces --restarts, and turns them on.
  RestartTest restartsNow = nullptr;
};

// What a program adds to mini's command line. Any part may be left out.
struct CustomCommand {
  std::map<string, CustomSearch> heuristics;     // further values of --var, by name
  std::function<void(Model&)> extend = nullptr;  // is given the model once it has been read

  // Further options --NAME=NUMBER, and the variables that they set before the model is read.
  std::map<string, double*> parameters = {};  // NOLINT(readability-redundant-member-init)

  // Further values of --val and of --restarts, by name.
  std::map<string, ValuesFactory> valueOrders = {};  // NOLINT(readability-redundant-member-init)
  std::map<string, RestartTest> restarts = {};       // NOLINT(readability-redundant-member-init)
};

// Does all that the program `mini` does, and ends the process. Call it before starting any thread.
int runCommandLine(int argc, char** argv, const CustomCommand& custom = {});

}  // namespace mini
