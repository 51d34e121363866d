#pragma once

#include "engine/store.h"
#include "model/table.h"

namespace mini {

// A table in indices rather than values, without the tuples that cannot match, and with each
// variable once. Constraints with one table and the same initial domains share it.
class Tuples {
 public:
  static constexpr int kAny = -1;  // a star

  // `slots` gives each column of the table its position in `scope`.
  Tuples(const Store& store, const Table& table, const vector<Var>& scope,
         const vector<int>& slots);

  // Turns forbidden tuples into allowed ones, by listing the whole product of the domains.
  void makeAllowed();

  bool allowed() const { return allowed_; }
  int arity() const { return arity_; }
  int count() const { return count_; }
  int capacity(int slot) const { return capacities_[slot]; }
  const int* operator[](Index row) const { return &cells_[row * arity_]; }

  // The indices that a cell matches.
  ranges::iota_view<int, int> matches(int row, int slot) const {
    const int a = (*this)[row][slot];
    return a == kAny ? ranges::iota_view(0, capacities_[slot]) : ranges::iota_view(a, a + 1);
  }

  // The rows that have this index, which may be kAny, at the slot. They are listed on first use.
  const vector<int>& rowsWith(int slot, Index a) {
    if (rows_[slot].empty()) listRows(slot);
    return rows_[slot][a + 1];
  }

 private:
  void listRows(int slot);
  void markMatches(int row, int slot, int rank, vector<bool>& marks) const;

  int arity_;
  int count_ = 0;
  bool allowed_;
  vector<int> capacities_;
  vector<int> cells_;
  vector<vector<vector<int>>> rows_;  // by slot, and by index + 1, since kAny is -1
};

}  // namespace mini
