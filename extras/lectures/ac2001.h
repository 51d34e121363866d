// AC2001 (Bessiere, Regin, Yap and Zhang, Artificial Intelligence 2005). Each value remembers where
// its last support stands among its tuples. Those before it are dead, so when it dies too, the
// search resumes there. That place must be restored on backtracking. It reaches arc consistency,
// and reads each tuple once for each of its values along a branch: O(e d^2) checks, if binary.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Ac2001 : public TablePropagator {
 public:
  Ac2001(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
      : TablePropagator(engine, "ac2001", std::move(scope), std::move(tuples)) {
    for (const int slot : slots()) last_.emplace_back(domain(slot).capacity, kNone);
  }

  bool propagate() override {
    return all_of(slots(), [&](int slot) { return revise(slot); });
  }

 private:
  static constexpr Index kNone = -1;

  bool revise(int slot) {
    countRevisions(1);
    return filter(slot, [&](int a) { return hasSupport(slot, a); });
  }

  // The tuples of a value are those with a star at its slot, and then its own.
  bool hasSupport(int slot, int a) {
    const vector<int>& starred = tuples().rowsWith(slot, Tuples::kAny);
    const vector<int>& own = tuples().rowsWith(slot, a);
    const auto rowAt = [&](Index i) {
      return i < ssize(starred) ? starred[i] : own[i - ssize(starred)];
    };
    Index& last = last_[slot][a];
    if (last != kNone && isValid(rowAt(last))) return true;
    for (Index i = last + 1; i < ssize(starred) + ssize(own); ++i) {
      if (!check(rowAt(i))) continue;
      engine().set(last, i);
      return true;
    }
    return false;
  }

  vector<vector<Index>> last_;  // by slot and index: Last in the paper
};

}  // namespace mini
