// A table rewritten in value indices, without the tuples that cannot match and with each variable once. Constraints
// with one table and the same initial domains share it, and whatever is computed from it.
#pragma once

#include <numeric>
#include <ranges>

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

struct Tuples {
  static constexpr int kAny = -1;

  // `slots` gives each column of the table its position in `scope`.
  Tuples(const Store& store, const Table& table, const std::vector<Var>& scope, const std::vector<int>& slots)
      : arity(static_cast<int>(scope.size())), allowed(table.allowed()) {
    for (const Var x : scope) sizes.push_back(static_cast<int>(store.domain(x).capacity));
    std::vector<int> tuple;
    for (int row = 0; row < table.size(); ++row) {
      tuple.assign(arity, kAny);
      bool possible = true;
      for (int column = 0; column < table.arity() && possible; ++column) {
        if (table.at(row, column) == Table::kStar) continue;
        const int a = static_cast<int>(store.domain(scope[slots[column]]).find(table.at(row, column)));
        const int earlier = std::exchange(tuple[slots[column]], a);
        possible = a >= 0 && (earlier == kAny || earlier == a);
      }
      if (possible) cells.insert(cells.end(), tuple.begin(), tuple.end());
    }
  }

  int count() const { return static_cast<int>(cells.size()) / arity; }
  const int* operator[](int row) const { return &cells[static_cast<std::size_t>(row) * arity]; }

  // The indices that a cell matches.
  auto matches(int row, int slot) const {
    const int a = (*this)[row][slot];
    return a == kAny ? std::views::iota(0, sizes[slot]) : std::views::iota(a, a + 1);
  }

  // Turns forbidden tuples into allowed ones, by listing the whole product of the domains.
  void complement() {
    std::vector<bool> forbidden(std::accumulate(sizes.begin(), sizes.end(), 1, std::multiplies()));
    const auto mark = [&](const auto& self, int row, int slot, int rank) -> void {
      if (slot == arity) return void(forbidden[rank] = true);
      for (const int a : matches(row, slot)) self(self, row, slot + 1, rank * sizes[slot] + a);
    };
    for (int row = 0; row < count(); ++row) mark(mark, row, 0, 0);
    cells.clear();
    std::vector<int> tuple(arity);
    for (std::size_t rank = 0; rank < forbidden.size(); ++rank, advance(tuple, sizes)) {
      if (!forbidden[rank]) cells.insert(cells.end(), tuple.begin(), tuple.end());
    }
    allowed = true;
  }

  // Cites one earlier removal for each tuple that would have supported the value, if possible one already cited.
  void explain(const Engine& engine, const std::vector<Var>& scope, const Inference& inference, std::vector<Atom>& reason) const {
    const int target = inference.isFailure() ? -1 : inference.cause.hint;
    std::set<std::pair<int, int>> cited;
    for (int row = 0; row < count(); ++row) {
      const int* tuple = (*this)[row];
      if (target >= 0 && tuple[target] != kAny && tuple[target] != inference.atom.index) continue;
      std::pair<Time, int> best = {kNever, 0};
      for (int slot = 0; slot < arity; ++slot) {
        if (tuple[slot] == kAny || engine.contains(scope[slot], tuple[slot])) continue;
        best = std::min(best, {cited.contains({slot, tuple[slot]}) ? kAtRoot : engine.since({scope[slot], Rel::Ne, tuple[slot]}), slot});
      }
      if (best.first != kAtRoot) cited.emplace(best.second, tuple[best.second]);
    }
    for (const auto& [slot, a] : cited) reason.push_back({scope[slot], Rel::Ne, a});
  }

  int arity;
  bool allowed;
  std::vector<int> sizes, cells;
};

}  // namespace mini
