#pragma once

#include <map>

#include "engine/domain.h"

namespace mini {

// When each variable lost its values on the current branch. It serves to restore old bounds, and to
// tell what a domain was at an earlier time, in constant or logarithmic time.
class History {
 public:
  struct Bounds {
    Time until;
    Index lo;
    Index hi;
    Index size;
  };

  void addVariable(bool fixed);

  // A time of kNever takes the note back.
  void noteFixed(Var x, Time time) { fixedSince_[x] = time; }
  void noteHole(Var x, const Domain& d, Index a, Time time) {
    vector<Time>& holes = records_[x].holes;
    if (!d.listed()) return noteWideHole(x, a, time);
    if (holes.empty()) holes.resize(d.capacity, kNever);
    holes[a] = time;
  }

  // Before a bound moves, and to move it back.
  void pushBounds(Var x, const Domain& d, Time time) {
    records_[x].bounds.push_back({time, d.lo, d.hi, d.size});
  }
  Bounds popBounds(Var x) {
    const Bounds old = records_[x].bounds.back();
    records_[x].bounds.pop_back();
    return old;
  }

  // When index a was removed by itself, rather than passed by a bound; or kNever.
  Time holeSince(Var x, Index a) const {
    const vector<Time>& holes = records_[x].holes;
    if (!holes.empty()) return holes[a];
    return wideHoles_.empty() ? kNever : wideHoleSince(x, a);
  }
  vector<Index> holesBetween(Var x, Index lo, Index hi, Time before) const;

  Time since(Atom atom, const Domain& d) const;  // the atom must be true
  Bounds boundsBefore(Time time, Var x, const Domain& d) const;

 private:
  struct Record {
    vector<Time> holes;     // by index of a listed domain; sized at its first hole
    vector<Bounds> bounds;  // those before each move
  };

  void noteWideHole(Var x, Index a, Time time);
  Time wideHoleSince(Var x, Index a) const;

  vector<Time> fixedSince_;
  vector<Record> records_;
  std::map<std::pair<Var, Index>, Time> wideHoles_;
};

// A domain as it was just before some time.
struct Past {
  const History& history;
  const Domain& present;
  Var var;
  Time time;
  Index lo;
  Index hi;

  bool fixed() const { return lo == hi; }
  bool contains(Index a) const { return lo <= a && a <= hi && history.holeSince(var, a) >= time; }
  Value value(Index a) const { return present.value(a); }
  Atom lower() const { return {var, Rel::Ge, lo}; }
  Atom upper() const { return {var, Rel::Le, hi}; }

  // Appends atoms that together say what the domain was.
  void describe(Reason& reason) const;
};

}  // namespace mini
