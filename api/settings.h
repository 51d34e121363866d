#pragma once

#include "propagators/poster.h"
#include "search/restarts.h"

namespace mini {

// The switches that the core understands, as typed values. An empty one is "auto".
struct Settings {
  explicit Settings(const Options& options);

  bool enumerating;
  bool customSearch = false;
  TableAlgorithm tables;
  PostRule postRule;  // from the extras
  optional<OrderFactory> variableOrder;
  optional<ValueRule> valueRule;
  optional<Saving> saving;
  optional<size_t> lastConflict;
  optional<RestartPolicy> restarts;
};

}  // namespace mini
