// The one place where the classic solver meets its extras. extras/catalogue.cpp defines
// catalogue(); the classic build links classic_catalogue.cpp, which lists nothing.
#pragma once

#include "api/settings.h"
#include "xcsp/reader.h"

namespace mini {

struct NamedOrder {
  string_view name;  // as a value of --var
  OrderFactory make;
};

// Each function may be null, and each that returns something may return null.
struct Catalogue {
  bool isClassic = true;
  Dialect dialect;
  optional<Dialect> miniTrack;  // refuses whatever that track does not allow
  vector<NamedOrder> orders;
  optional<vector<Primitive>> (*checks)(const Instance&, const vector<int>&,
                                        const Options&) = nullptr;
  void (*presolve)(Problem&, const Options&) = nullptr;
  bool (*isStated)(const Primitive&) = nullptr;  // and not merely implied
  int (*width)(const Problem&) = nullptr;
  vector<Index> (*post)(const Problem&, Engine&, TableAlgorithm, const Options&) = nullptr;
  unique_ptr<Strategy> (*strategy)(Context&, const Settings&, const Options&) = nullptr;
  vector<string> (*propagate)(const Instance&, Context&, const Options&) = nullptr;
  unique_ptr<Observer> (*observer)(const Instance&, const Problem&, Engine&,
                                   const Options&) = nullptr;
};

const Catalogue& catalogue();

// The catalogue's, or else the core's.
vector<NamedOrder> variableOrders();
OrderFactory variableOrderNamed(string_view name);

}  // namespace mini
