#include "propagators/tuples.h"

#include "model/problem.h"

namespace mini {
namespace {

// Finds the indices of a domain's values, through an array if that saves many binary searches.
class Indexer {
 public:
  Indexer(const Domain& d, Value lookups) : domain_(d) {
    const Value span = d.value(d.capacity - 1) - d.base + 1;
    if (span > lookups) return;
    indices_.assign(span, -1);
    for (int a = 0; a < d.capacity; ++a) indices_[d.value(a) - d.base] = a;
  }

  int find(Value v) const {
    const Value offset = v - domain_.base;
    if (offset >= 0 && offset < ssize(indices_)) return indices_[offset];
    return narrow(domain_.find(v));
  }

 private:
  const Domain& domain_;
  vector<int> indices_;
};

}  // namespace

Tuples::Tuples(const Store& store, const Table& table, const vector<Var>& scope,
               const vector<int>& slots)
    : arity_(narrow(scope.size())), allowed_(table.allowed()), rows_(arity_) {
  vector<Indexer> indexers;
  for (const Var x : scope) {
    capacities_.push_back(narrow(store.domain(x).capacity));
    indexers.emplace_back(store.domain(x), table.size());
  }
  cells_.resize(scope.size() * table.size());
  for (int row = 0; row < table.size(); ++row) {
    int* tuple = &cells_[count_ * scope.size()];
    std::fill_n(tuple, arity_, kAny);
    bool possible = true;
    for (int column = 0; column < table.arity() && possible; ++column) {
      if (table.at(row, column) == Table::kStar) continue;
      const int slot = slots[column];
      const int a = indexers[slot].find(table.at(row, column));
      possible = a >= 0 && (tuple[slot] == kAny || tuple[slot] == a);
      tuple[slot] = a;
    }
    if (possible) ++count_;
  }
  cells_.resize(count_ * scope.size());
  cells_.shrink_to_fit();
}

void Tuples::makeAllowed() {
  if (allowed_) return;
  vector<bool> forbidden(
      std::accumulate(capacities_.begin(), capacities_.end(), 1, std::multiplies()));
  for (int row = 0; row < count_; ++row) markMatches(row, 0, 0, forbidden);
  cells_.clear();
  vector<int> tuple(arity_);
  for (const bool isForbidden : forbidden) {
    if (!isForbidden) cells_.insert(cells_.end(), tuple.begin(), tuple.end());
    advance(tuple, capacities_);
  }
  count_ = narrow(cells_.size() / arity_);
  allowed_ = true;
}

// Marks each tuple that the row matches, by its rank in the product. `rank` is that of its cells
// before `slot`.
void Tuples::markMatches(int row, int slot, int rank, vector<bool>& marks) const {
  if (slot == arity_) {
    marks[rank] = true;
    return;
  }
  for (const int a : matches(row, slot))
    markMatches(row, slot + 1, rank * capacity(slot) + a, marks);
}

void Tuples::listRows(int slot) {
  rows_[slot].resize(capacities_[slot] + 1);
  for (int row = 0; row < count_; ++row) rows_[slot][(*this)[row][slot] + 1].push_back(row);
}

}  // namespace mini
