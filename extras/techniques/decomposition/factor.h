// Deciding, optimising and counting are one computation in different algebras (Bistarelli,
// Montanari and Rossi, 1997). A *factor* has a cell for each tuple of its scope. Cells that hold
// together are *joined*, and those of a variable's values are *merged*.
#pragma once

#include "extras/techniques/decomposition/network.h"

namespace mini {

template <class Cell> struct Factor {
  vector<Var> scope;
  vector<Cell> cells;  // the last variable runs fastest, through the ranks of its values
};

// A cell is the least cost, which without an objective is 0.
class Costs {
 public:
  using Cell = Value;
  static constexpr bool kCounts = false;
  static constexpr int kStepsPerJoin = 1;

  explicit Costs(const Network& network)
      : adds_(network.addsCosts()), neutral_(adds_ ? 0 : network.leastCost()) {}

  static Cell impossible() { return INT64_MAX; }
  Cell neutral() const { return neutral_; }
  Cell ofCost(Value cost) const { return cost; }
  static bool isPossible(Cell cell) { return cell != INT64_MAX; }
  static size_t bytesOf(Cell /*cell*/) { return sizeof(Cell); }

  void join(Cell& cell, Cell other) const { cell = adds_ ? cell + other : std::max(cell, other); }

  // True if a solution should rather take the other.
  static bool merge(Cell& cell, Cell other) {
    if (other >= cell) return false;
    cell = other;
    return true;
  }

 private:
  bool adds_;
  Cell neutral_;
};

// A cell is a number of solutions.
class Counts {
 public:
  using Cell = Natural;
  static constexpr bool kCounts = true;
  static constexpr int kStepsPerJoin = 12;

  explicit Counts(const Network& /*network*/) {}

  static Cell impossible() { return 0; }
  static Cell neutral() { return 1; }
  static Cell ofCost(Value /*cost*/) { return 1; }
  static bool isPossible(const Cell& cell) { return !cell.isZero(); }
  static size_t bytesOf(const Cell& cell) { return 2 * sizeof(Cell) + cell.bytes(); }

  void join(Cell& cell, const Cell& other) const {
    if (other != one_) cell = cell * other;
  }
  static bool merge(Cell& cell, const Cell& other) {
    cell += other;
    return true;
  }

 private:
  Cell one_ = 1;
};

// The number of the cell for those values, which are by variable.
inline size_t cellOf(const Network& network, const vector<Var>& scope,
                     const vector<Value>& values) {
  size_t cell = 0;
  for (const Var x : scope) {
    const IntSet& domain = network.domain(x);
    cell = cell * domain.size() + (domain & IntSet(domain.min(), values[x] - 1)).size();
  }
  return cell;
}

}  // namespace mini
