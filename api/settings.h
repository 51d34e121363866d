#pragma once

#include "propagators/poster.h"
#include "search/restarts.h"

namespace mini {

using Equipment = std::function<void(Context&)>;  // adds something to an engine before its search

inline bool isObserved(const Options& options) {
  return options.trace != nullptr || options.tree != nullptr;
}

// The algorithm tests constraints on values, and has no propagators.
bool onlyChecks(const Options& options);

// Throws an error that may suggest another option. `name` is what was typed, less dashes and value.
[[noreturn]] void refuseOption(string_view typed, string_view name);

// Gives an empty engine the problem. Returns the poster's hints.
vector<Index> post(const Problem& problem, Engine& engine, const Options& options);

// The switches that the core understands, as typed values. An empty one is "auto".
struct Settings {
  explicit Settings(const Options& options);

  bool leavesNoChoice() const {
    return variableOrder && valueRule && saving && lastConflict && restarts;
  }

  Mac macFor(Context& context) const;  // "auto" is then the classic choice

  bool enumerating;
  bool customSearch = false;
  Equipment inspector = [](Context&) {};  // for the engine of each thread
  optional<OrderFactory> variableOrder;
  optional<ValueRule> valueRule;
  optional<Saving> saving;
  optional<size_t> lastConflict;
  optional<RestartPolicy> restarts;
};

}  // namespace mini
