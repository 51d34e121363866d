// Dense numbers and truth values for the atoms that occur in clauses. A literal and its negation differ in bit 0.
// An atom gets its number when it first enters a clause, and the store keeps its truth in step with the domain.
#pragma once

#include "engine/domain.h"

namespace mini {

using Lit = int;
constexpr Lit kNoLit = 0;  // always true

struct Literals {
  struct Info {
    Atom atom;          // of the even literal: x = a or x >= a
    Time since = 0;     // when it was decided
    Lit next = kNoLit;  // another literal made true by the same trail entry
  };
  struct Key {
    Index rank;  // 2a for x >= a, 2a + 1 for x = a
    Lit lit;
  };

  vector<std::int8_t> truth = {1, -1};  // by literal: 1 true, -1 false, 0 open
  vector<Info> info = {{}};             // by literal / 2
  vector<Lit> pending;                  // true, but not yet shown to the clauses
  vector<vector<Key>> keys;             // by variable, sorted; a small domain has every rank, for direct access

  Atom atom(Lit lit) const { return (lit & 1) != 0 ? !info[lit >> 1].atom : info[lit >> 1].atom; }
  void unset(Lit lit) { truth[lit] = truth[lit ^ 1] = 0; }

  std::span<Key> keysFrom(Var x, const Domain& d, Index rank) {
    if (d.capacity > kSmall) rank = ranges::lower_bound(keys[x], rank, {}, &Key::rank) - keys[x].begin();
    return std::span(keys[x]).subspan(rank);
  }

  // The number of x = a or x >= a. A new one is open.
  Lit number(Atom atom, const Domain& d) {
    vector<Key>& own = keys[atom.var];
    while (d.capacity <= kSmall && ssize(own) < 2 * d.capacity) own.push_back({ssize(own), kNoLit});
    const Index rank = 2 * atom.index + (atom.rel == Rel::Eq ? 1 : 0);
    auto key = own.end() - ssize(keysFrom(atom.var, d, rank));
    if (key == own.end() || key->rank != rank) key = own.insert(key, {rank, kNoLit});
    if (key->lit != kNoLit) return key->lit;
    if (spare_.empty()) spare_.push_back(static_cast<Lit>(truth.size()));
    key->lit = spare_.back();
    spare_.pop_back();
    truth.resize(std::max<size_t>(truth.size(), key->lit + 2));
    info.resize(truth.size() / 2);
    info[key->lit >> 1] = {atom};
    unset(key->lit);
    return key->lit;
  }

  // Frees the numbers that no clause uses, or a wide variable would collect them without end.
  void release(const vector<bool>& used, const vector<Domain>& domains) {
    for (size_t x = 0; x < keys.size(); ++x) {
      for (Key& key : keys[x])
        if (key.lit != kNoLit && !used[key.lit >> 1]) spare_.push_back(exchange(key.lit, kNoLit));
      if (domains[x].capacity > kSmall) std::erase_if(keys[x], [](Key key) { return key.lit == kNoLit; });
    }
  }

 private:
  static constexpr Index kSmall = 128;
  vector<Lit> spare_;
};

}  // namespace mini
