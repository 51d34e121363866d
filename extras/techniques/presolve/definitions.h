// Costs, distances and products are variables in a flat model, but they follow from others. Knowing
// which lets the search work on the inputs alone, and see the terms behind an objective that is a
// single variable.
#pragma once

#include "extras/globals/flat/evaluation.h"
#include "extras/techniques/portfolio/budget.h"

namespace mini {

// A table whose column `slot` is a function of the others, as a hash table of its rows.
class Lookup {
 public:
  static optional<Lookup> of(const Table& table, int slot);  // nothing if it is no function

  // The result for the tuple's other columns, which `cellAt` gives.
  optional<Value> find(auto cellAt) const {
    const int row = rows_[placeOf(cellAt)];
    return row < 0 ? nullopt : optional(table_->at(row, slot_));
  }

 private:
  Lookup(const Table& table, int slot)
      : table_(&table), slot_(slot), rows_(2UL * table.size(), -1) {}

  // Of the row that agrees with the tuple on all columns but the result's, or else a free place.
  size_t placeOf(auto cellAt) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;  // Fibonacci hashing
    std::uint64_t hash = 0;
    for (int i = 0; i < table_->arity(); ++i)
      if (i != slot_) hash = (hash + cellAt(i)) * kGoldenRatio;
    const auto agrees = [&](int row) {
      for (int i = 0; i < table_->arity(); ++i)
        if (i != slot_ && table_->at(row, i) != cellAt(i)) return false;
      return true;
    };
    size_t place = (hash >> 32) * rows_.size() >> 32;  // scales the high half, without a division
    while (rows_[place] >= 0 && !agrees(rows_[place]))
      place = place + 1 < rows_.size() ? place + 1 : 0;
    return place;
  }

  const Table* table_;
  int slot_;
  vector<int> rows_;  // -1 in the free places
};

// A variable has at most one definition, and none depends on itself. Only the primitives that the
// model states count.
class Definitions {
 public:
  struct Result {
    int var = -1;                    // -1 if the primitive defines nothing
    const Lookup* lookup = nullptr;  // for a table
  };

  explicit Definitions(const FullProblem& problem);

  const vector<int>& inputs() const { return inputs_; }
  bool isInput(int x) const { return isInput_[x]; }
  const vector<int>& usesOf(int x) const { return uses_[x]; }  // primitives
  const vector<int>& scopeOf(int primitive) const { return scopes_[primitive]; }
  int definerOf(int x) const { return definers_[x]; }  // a primitive, or -1
  Result resultOf(int primitive) const { return results_[primitive]; }

  // What a table, an equation or a function gives its result, if anything. `values` is by variable.
  optional<Value> valueOf(int primitive, const vector<Value>& values) const;

 private:
  void defineLastVariable(int primitive);
  void defineAnyVariable(int primitive);
  bool dependsOn(int primitive, int x);
  void tryToDefine(int primitive, int x);
  const Lookup* lookupFor(const flat::Extension& extension, int x);

  const FullProblem& problem_;
  vector<int> inputs_;
  vector<bool> isInput_;
  vector<int> definers_;
  vector<vector<int>> uses_;
  vector<vector<int>> scopes_;
  vector<Result> results_;
  std::map<pair<const Table*, int>, optional<Lookup>> lookups_;
  Work work_;
  Budget budget_;  // for looking for cycles
};

// In x + y + z + t = 10 over equal domains, no variable is the result of the others. Returns the
// coefficient of x if it is the result, and else 0.
Value coeffAsResult(const FullProblem& problem, const FullPrimitive& p, int x);

}  // namespace mini
