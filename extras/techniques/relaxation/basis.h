// The basis of the simplex method, as a sparse LU factorisation with product-form updates (Dantzig
// and Orchard-Hays, 1954). The factors and the updates are all *etas*: matrices that differ from
// the identity in one column. Solving a system is one pass over their entries.
#pragma once

#include <queue>

#include "model/util.h"

namespace mini {

struct Coefficient {
  int index;
  double value;
};
using SparseVector = vector<Coefficient>;

class Basis {
 public:
  static constexpr int kNone = -1;
  static constexpr double kZero = 1e-11;

  // Takes a matrix by columns and by rows. `heads` gives each row its basic column, which so far
  // must be a unit vector or kNone. The candidates fill those places, unless they are dependent.
  // The sparsest goes first, which finds the triangular part without any fill.
  void factorise(const vector<SparseVector>& columns, const vector<SparseVector>& rows,
                 const vector<int>& candidates, vector<int>& heads) {
    *this = {};
    scratch_.resize(rows.size());
    vector<int> counts(columns.size());  // of a waiting candidate's entries in rows without a head
    std::priority_queue<pair<int, int>> sparsest;
    for (const int column : candidates) {
      for (const auto [row, value] : columns[column]) counts[column] += int{heads[row] == kNone};
      if (counts[column] > 0) sparsest.emplace(-counts[column], column);
    }
    vector<bool> isDone(columns.size());
    vector<Eta> upper;
    while (!sparsest.empty()) {
      const int column = sparsest.top().second;
      sparsest.pop();
      if (isDone[column]) continue;
      isDone[column] = true;
      if (!eliminate(reduced(columns[column]), rows, heads, upper)) continue;
      heads[upper.back().row] = column;
      for (const auto [other, value] : rows[upper.back().row]) {
        if (counts[other] == 0 || isDone[other]) continue;
        --counts[other];
        sparsest.emplace(-counts[other], other);
      }
    }
    for (Eta& eta : std::views::reverse(upper)) append(std::move(eta));
  }

  // Turns v into the x with B x = v.
  void solve(vector<double>& v) const {
    for (const auto& [row, pivot, others] : etas_) {
      if (v[row] == 0) continue;
      const double x = std::abs(v[row]) < kZero ? 0 : v[row] / pivot;
      v[row] = x;
      for (const auto [i, value] : others) v[i] -= value * x;
    }
  }

  // Turns v into the y with y B = v.
  void solveTransposed(vector<double>& v) const {
    for (const auto& [row, pivot, others] : std::views::reverse(etas_)) {
      double rest = v[row];
      for (const auto [i, value] : others) rest -= value * v[i];
      v[row] = std::abs(rest) < kZero ? 0 : rest / pivot;
    }
  }

  // The column that has been solved takes the place of that row's head.
  void replace(int row, const vector<double>& solved) {
    Eta eta = {row, solved[row]};
    for (int i = 0; i < ssize(solved); ++i)
      if (i != row && std::abs(solved[i]) > kZero) eta.others.push_back({i, solved[i]});
    append(std::move(eta));
    ++updates_;
  }

  int updates() const { return updates_; }
  size_t size() const { return size_; }  // its entries

 private:
  static constexpr double kLeastPivot = 1e-8;
  static constexpr double kThreshold = 0.1;  // of a pivot, against the largest on offer

  struct Eta {
    int row;
    double pivot;
    SparseVector others;
  };

  void append(Eta eta) {
    size_ += 1 + eta.others.size();
    etas_.push_back(std::move(eta));
  }

  // Under the lower factor so far.
  SparseVector reduced(SparseVector column) {
    for (const auto [row, value] : column) scratch_[row] = value;
    for (const Eta& eta : etas_)
      if (scratch_[eta.row] != 0) ranges::copy(subtract(eta), std::back_inserter(column));
    for (auto& [row, value] : column) value = std::exchange(scratch_[row], 0);
    std::erase_if(column, [](Coefficient entry) { return std::abs(entry.value) < kZero; });
    return column;
  }

  const SparseVector& subtract(const Eta& eta) {
    for (const auto [i, value] : eta.others) scratch_[i] -= value * scratch_[eta.row];
    return eta.others;
  }

  // It pivots on the shortest row whose entry is large enough. False if there is none.
  bool eliminate(const SparseVector& column, const vector<SparseVector>& rows,
                 const vector<int>& heads, vector<Eta>& upper) {
    SparseVector above;
    SparseVector below;
    for (const Coefficient entry : column)
      (heads[entry.index] == kNone ? below : above).push_back(entry);
    double largest = 0;
    for (const Coefficient entry : below) largest = std::max(largest, std::abs(entry.value));
    if (largest < kLeastPivot) return false;
    const auto best = ranges::min_element(below, {}, [&](Coefficient entry) {
      return pair(std::abs(entry.value) < kThreshold * largest, rows[entry.index].size());
    });
    const Coefficient pivot = *best;
    below.erase(best);
    for (Coefficient& entry : below) entry.value /= pivot.value;
    if (!below.empty()) append({pivot.index, 1, std::move(below)});
    upper.push_back({pivot.index, pivot.value, std::move(above)});
    return true;
  }

  vector<Eta> etas_;
  vector<double> scratch_;  // by row; all 0 between columns
  size_t size_ = 0;
  int updates_ = 0;
};

}  // namespace mini
