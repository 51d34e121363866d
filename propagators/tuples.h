#pragma once

#include "engine/store.h"
#include "model/problem.h"

namespace mini {

// A table in indices rather than values, without the tuples that cannot match, and with each
// variable once. Constraints with one table and the same initial domains share it.
class Tuples {
 public:
  static constexpr int kAny = -1;  // a star

  // `slots` gives each column of the table its position in `scope`.
  Tuples(const Store& store, const Table& table, const vector<Var>& scope, const vector<int>& slots)
      : arity_(narrow(scope.size())), allowed_(table.allowed()), rows_(arity_) {
    for (const Var x : scope) capacities_.push_back(narrow(store.domain(x).capacity));
    cells_.resize(scope.size() * table.size());
    for (int row = 0; row < table.size(); ++row) {
      int* tuple = &cells_[count_ * scope.size()];
      std::fill_n(tuple, arity_, kAny);
      bool possible = true;
      for (int column = 0; column < table.arity() && possible; ++column) {
        if (table.at(row, column) == Table::kStar) continue;
        const int slot = slots[column];
        const int a = narrow(store.domain(scope[slot]).find(table.at(row, column)));
        possible = a >= 0 && (tuple[slot] == kAny || tuple[slot] == a);
        tuple[slot] = a;
      }
      if (possible) ++count_;
    }
    cells_.resize(count_ * scope.size());
    cells_.shrink_to_fit();
  }

  // Turns forbidden tuples into allowed ones, by listing the whole product of the domains.
  void makeAllowed() {
    if (allowed_) return;
    vector<bool> forbidden(
        std::accumulate(capacities_.begin(), capacities_.end(), 1, std::multiplies()));
    for (int row = 0; row < count_; ++row) markMatches(row, 0, 0, forbidden);
    cells_.clear();
    Odometer odometer(mapped(capacities_, [](int size) { return IntSet(0, size - 1).values(); }));
    for (const bool isForbidden : forbidden) {
      if (!isForbidden)
        for (const Index a : odometer.tuple()) cells_.push_back(narrow(a));
      odometer.advance();
    }
    count_ = narrow(cells_.size() / arity_);
    allowed_ = true;
  }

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
  void listRows(int slot) {
    rows_[slot].resize(capacities_[slot] + 1);
    for (int row = 0; row < count_; ++row) rows_[slot][(*this)[row][slot] + 1].push_back(row);
  }

  // Marks each tuple that the row matches, by its rank in the product. `rank` is that of its cells
  // before `slot`.
  void markMatches(int row, int slot, int rank, vector<bool>& marks) const {
    if (slot == arity_) {
      marks[rank] = true;
      return;
    }
    for (const int a : matches(row, slot))
      markMatches(row, slot + 1, rank * capacity(slot) + a, marks);
  }

  int arity_;
  int count_ = 0;
  bool allowed_;
  vector<int> capacities_;
  vector<int> cells_;
  vector<vector<vector<int>>> rows_;  // by slot, and by index + 1, since kAny is -1
};

}  // namespace mini
