// What the table algorithms share: the tuples in value indices, and one way to explain a removal.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

// A table without the tuples that cannot match, and with each variable once. Constraints with one table and the same
// initial domains share it, and whatever is computed from it.
struct Tuples {
  static constexpr int kAny = -1;

  // `slots` gives each column of the table its position in `scope`.
  Tuples(const Store& store, const Table& table, const vector<Var>& scope, const vector<int>& slots)
      : arity(static_cast<int>(scope.size())), allowed(table.allowed) {
    for (const Var x : scope) sizes.push_back(static_cast<int>(store.domain(x).capacity));
    vector<int> tuple;
    for (int row = 0; row < table.size(); ++row) {
      tuple.assign(arity, kAny);
      bool possible = true;
      for (int column = 0; column < table.arity && possible; ++column) {
        if (table.at(row, column) == Table::kStar) continue;
        const int a = static_cast<int>(store.domain(scope[slots[column]]).find(table.at(row, column)));
        const int earlier = exchange(tuple[slots[column]], a);
        possible = a >= 0 && (earlier == kAny || earlier == a);
      }
      if (possible) cells.insert(cells.end(), tuple.begin(), tuple.end());
    }
  }

  int count() const { return static_cast<int>(cells.size() / arity); }
  const int* operator[](Index row) const { return &cells[row * arity]; }

  // The indices that a cell matches.
  auto matches(int row, int slot) const {
    const int a = (*this)[row][slot];
    return a == kAny ? views::iota(0, sizes[slot]) : views::iota(a, a + 1);
  }

  // The rows that have the index, which may be kAny, at the slot. They are listed on first use.
  const vector<int>& rowsWith(int slot, Index a) {
    rows.resize(arity);
    if (!rows[slot].empty()) return rows[slot][a + 1];
    rows[slot].resize(sizes[slot] + 1);
    for (int row = 0; row < count(); ++row) rows[slot][(*this)[row][slot] + 1].push_back(row);
    return rows[slot][a + 1];
  }

  // Turns forbidden tuples into allowed ones, by listing the whole product of the domains.
  void complement() {
    vector<bool> forbidden(std::accumulate(sizes.begin(), sizes.end(), 1, std::multiplies()));
    const auto mark = [&](const auto& self, int row, int slot, int rank) -> void {
      if (slot == arity) return void(forbidden[rank] = true);
      for (const int a : matches(row, slot)) self(self, row, slot + 1, rank * sizes[slot] + a);
    };
    for (int row = 0; row < count(); ++row) mark(mark, row, 0, 0);
    cells.clear();
    vector<int> tuple(arity);
    for (size_t rank = 0; rank < forbidden.size(); ++rank, advance(tuple, sizes))
      if (!forbidden[rank]) cells.insert(cells.end(), tuple.begin(), tuple.end());
  }

  int arity;
  bool allowed;
  vector<int> sizes, cells;
  vector<vector<vector<int>>> rows;
};

template <class Data = Tuples> struct TablePropagator : Propagator {
  using Shared = Data;

  TablePropagator(Engine& engine, const char* name, vector<Var> scope, const shared_ptr<Shared>& table)
      : Propagator(engine, name, std::move(scope), table->count() > 1000 ? kCostly : kCheap), table_(table) {}

  // Cites one earlier removal for each tuple that would have supported the value: one that is cited or in the
  // conflict already if there is one, and else the oldest.
  void explain(const Inference& inference, Reason& reason) override {
    vector<vector<Time>> costs(arity());  // by slot and index, found on demand
    const auto cost = [&](int slot, int a) -> Time& {
      costs[slot].resize(table_->sizes[slot], kUnknown);
      if (costs[slot][a] != kUnknown) return costs[slot][a];
      const Time t = engine_.contains(scope[slot], a) ? kNever : engine_.since({scope[slot], Rel::Ne, a});
      return costs[slot][a] = t >= inference.time ? kNever : t == kAtRoot ? kCited : engine_.isFree(t) ? 0 : t;
    };
    const int target = inference.cause.hint;
    for (const Index value : {inference.atom.index, Index{Tuples::kAny}}) {
      for (const int row : table_->rowsWith(target, value)) {
        const int* tuple = (*table_)[row];
        pair<Time, int> best = {kNever, 0};
        for (int slot = 0; slot < arity() && best.first != kCited; ++slot, engine_.spend(3))
          if (slot != target && tuple[slot] != Tuples::kAny) best = std::min(best, {cost(slot, tuple[slot]), slot});
        if (best.first == kCited) continue;
        cost(best.second, tuple[best.second]) = kCited;
        reason.push_back({scope[best.second], Rel::Ne, tuple[best.second]});
      }
    }
  }

 protected:
  // With no tuple left, any variable can be wiped out; the smallest makes the shortest story.
  bool wipeOut() {
    const int slot = ranges::min(slots(), {}, [&](int i) { return domain(i).size; });
    return filter(slot, [](int) { return false; });
  }

  shared_ptr<Shared> table_;

 private:
  static constexpr Time kCited = -1, kUnknown = -2;
};

}  // namespace mini
