// Costs, distances and products are variables in a flat model, but they follow from others. Knowing
// which lets the search work on the inputs alone, and see the terms behind an objective that is a
// single variable.
#pragma once

#include <map>

#include "extras/portfolio/budget.h"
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

// A variable has at most one definition, and none depends on itself. Only the primitives that the
// model states count, and those that restate or sum them up.
class Definitions {
 public:
  struct Result {
    int var = -1;                    // -1 if the primitive defines nothing
    const Lookup* lookup = nullptr;  // for a table
  };

  explicit Definitions(const Problem& problem);

  static bool counts(const Primitive& p);
  const vector<int>& inputs() const { return inputs_; }
  bool isInput(int x) const { return isInput_[x]; }
  const vector<int>& usesOf(int x) const { return uses_[x]; }  // primitives
  int definerOf(int x) const { return definers_[x]; }          // a primitive, or -1
  Result resultOf(int primitive) const { return results_[primitive]; }

 private:
  void defineLastVariable(int primitive);
  void defineAnyVariable(int primitive);
  bool dependsOn(int primitive, int x);
  void tryToDefine(int primitive, int x);
  const Lookup* lookupFor(const Primitive& table, int x);

  const Problem& problem_;
  vector<int> inputs_;
  vector<bool> isInput_;
  vector<int> definers_;
  vector<vector<int>> uses_;
  vector<Result> results_;
  std::map<pair<const Table*, int>, optional<Lookup>> lookups_;
  Work work_;
  Budget budget_;  // for looking for cycles
};

}  // namespace mini
