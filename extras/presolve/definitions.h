// Costs, distances and products are variables in a flat model, but they follow from others. Knowing
// which lets the search work on the inputs alone, and see the terms behind an objective that is a
// single variable.
#pragma once

#include <map>

#include "model/problem.h"

namespace mini {

// A table whose column `slot` is a function of the others, as a hash table of its rows.
class Lookup {
 public:
  static optional<Lookup> of(const Table& table, int slot);  // nothing if it is no function

  // The result for the tuple's other columns.
  optional<Value> find(span<const Value> tuple) const;

 private:
  Lookup(const Table& table, int slot)
      : table_(&table), slot_(slot), rows_(2UL * table.size(), -1) {}
  size_t placeOf(span<const Value> tuple) const;

  const Table* table_;
  int slot_;
  vector<int> rows_;  // -1 in the free places
};

// Models declare inputs before what is computed from them, so a primitive may define only its
// last-declared variable; that also rules out cycles.
class Definitions {
 public:
  struct Use {
    int primitive;
    Value coeff;  // in a sum
  };
  struct Result {
    int slot = -1;                   // -1 if the primitive defines nothing
    const Lookup* lookup = nullptr;  // for a table
  };

  explicit Definitions(const Problem& problem);

  const vector<int>& inputs() const { return inputs_; }
  bool isInput(int x) const { return isInput_[x]; }
  const vector<Use>& usesOf(int x) const { return uses_[x]; }
  int definerOf(int x) const { return definers_[x]; }  // a primitive, or -1
  Result resultOf(int primitive) const { return results_[primitive]; }

 private:
  Result findResult(const Problem& problem, const Primitive& p);

  vector<int> inputs_;
  vector<bool> isInput_;
  vector<int> definers_;
  vector<vector<Use>> uses_;
  vector<Result> results_;
  std::map<pair<const Table*, int>, optional<Lookup>> lookups_;
};

}  // namespace mini
