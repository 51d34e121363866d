#pragma once

#include "extras/techniques/tree_search/restarts.h"
#include "extras/techniques/tree_search/saving_order.h"

namespace mini {

using Inspector = std::function<void(Context&)>;  // adds something to an engine before its search

struct NamedOrder {
  string_view name;  // as a value of --var
  OrderFactory make;
};

vector<NamedOrder> variableOrders();  // see techniques.cpp
OrderFactory variableOrderNamed(string_view name);

// The switches of a tree search, as typed values. An empty one is "auto".
struct Settings {
  explicit Settings(const Options& options);

  // One tree, without learning: the classic search, perhaps with other orders.
  bool isOneTree() const { return restarts == RestartPolicy::Off && !learns; }
  Mac macFor(Context& context) const;  // "auto" is then the classic choice

  shared_ptr<ScoredValues> scoresFor(Context& context) const {
    return valueOrder ? valueOrder(context) : nullptr;
  }

  bool learns;
  bool isTextbook;  // nothing but the classic propagators and orders is needed
  bool customSearch = false;
  Inspector inspector = [](Context&) {};  // for the engine of each thread
  ValuesFactory valueOrder;               // of a user's own, as is the next
  RestartTest restartsNow;
  optional<OrderFactory> variableOrder;
  optional<ValueRule> valueRule;
  optional<Saving> saving;
  optional<size_t> lastConflict;
  optional<RestartPolicy> restarts;
};

}  // namespace mini
