#pragma once

#include <typeindex>

#include "propagators/tuples.h"

namespace mini {

// Domains that agree in this give their indices the same values.
using Indexing = std::tuple<Value, Index, const Value*>;
inline Indexing indexingOf(const Domain& d) { return {d.base, d.capacity, d.values}; }

// A table is often used hundreds of times. Uses over the same initial domains share its tuples, and
// whatever an algorithm computes from them.
class TableCache {
 public:
  explicit TableCache(Store& store) : store_(store) {}

  // Each variable of the table once. It lists their domains.
  vector<Var> scopeOf(const flat::Extension& p) {
    vector<Var> scope;
    for (const Var x : p.columns) {
      store_.list(x);
      if (ranges::count(scope, x) == 0) scope.push_back(x);
    }
    return scope;
  }

  // What `make` turns the table's Tuples into.
  template <class Data> shared_ptr<Data> get(const flat::Extension& p, auto make) {
    const vector<Var> scope = scopeOf(p);
    const auto slotOf = [&](Var x) { return narrow(ranges::find(scope, x) - scope.begin()); };
    const auto indexings = mapped(scope, [&](Var x) { return indexingOf(store_.domain(x)); });
    const vector<int> slots = mapped(p.columns, slotOf);
    shared_ptr<void>& data = known_[{p.table, slots, indexings, typeid(Data)}];
    if (!data) data = std::make_shared<Data>(make(Tuples(store_, *p.table, scope, slots)));
    return std::static_pointer_cast<Data>(data);
  }

 private:
  using Key = std::tuple<shared_ptr<const Table>, vector<int>, vector<Indexing>, std::type_index>;

  Store& store_;
  std::map<Key, shared_ptr<void>> known_;
};

}  // namespace mini
