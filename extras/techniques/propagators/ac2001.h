// AC2001 (Bessiere, Regin, Yap and Zhang, Artificial Intelligence 2005). Each value remembers where
// its last support stands among its tuples. Those before it are dead, so when it dies too, the
// search resumes there. That place must be restored on backtracking. It reaches arc consistency,
// and reads each tuple once for each of its values along a branch: O(e d^2) checks, if binary.
#pragma once

#include "engine/propagator.h"
#include "model/util.h"

namespace mini {

// The relation is a TablePropagator or an IntensionPropagator.
template <class Relation> class Ac2001 : public Relation {
 public:
  Ac2001(Engine& engine, const auto&... constraint) : Relation(engine, "ac2001", constraint...) {
    for (const int slot : this->slots()) last_.emplace_back(domain(slot).capacity, kNone);
  }

  bool propagate() override {
    return all_of(this->slots(), [&](int slot) { return revise(slot); });
  }

 private:
  using Relation::countRevisions, Relation::domain, Relation::engine, Relation::filter;
  using Relation::isValid, Relation::kNoTuple, Relation::seekSupport;

  static constexpr Index kNone = -1;

  bool revise(int slot) {
    countRevisions(1);
    return filter(slot, [&](int a) { return hasSupport(slot, a); });
  }

  bool hasSupport(int slot, int a) {
    Index& last = last_[slot][a];
    if (last != kNone && isValid(last)) return true;
    const Index support = seekSupport(slot, a, last + 1);
    if (support == kNoTuple) return false;
    engine().set(last, support);
    return true;
  }

  vector<vector<Index>> last_;  // by slot and index: Last in the paper
};

}  // namespace mini
