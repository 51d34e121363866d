// A clause: at least one of some atoms holds. It *watches* two that are not false (Moskewicz et
// al., "Chaff", DAC 2001), and has nothing to do until one of those turns false. If no other can
// take its place, the second watch is made true: unit propagation. Watches need no restoring on
// backtracking. A call is linear at worst.
#pragma once

#include "engine/propagator.h"
#include "model/util.h"

namespace mini {

class WatchedClause : public Propagator {
 public:
  WatchedClause(Engine& engine, vector<Atom> atoms)
      : Propagator(engine, "clause", mapped(atoms, &Atom::var)), atoms_(std::move(atoms)) {}

  bool notify(int slot) override { return (slot != first_ && slot != second_) || propagate(); }
  bool propagate() final {
    if (arity() < 2) return atoms_.empty() ? fail() : post(atoms_[0], 0);
    return keepWatching(first_, second_) && keepWatching(second_, first_);
  }

 private:
  bool keepWatching(int& watch, int other) {
    if (!engine().isFalse(atoms_[watch]) || engine().isTrue(atoms_[other])) return true;
    for (int step = 1; step < arity(); ++step) {
      const int slot = (watch + step) % arity();
      if (slot == other || engine().isFalse(atoms_[slot])) continue;
      watch = slot;
      return true;
    }
    return post(atoms_[other], other);
  }

  vector<Atom> atoms_;  // by slot
  int first_ = 0;
  int second_ = 1;
};

}  // namespace mini
