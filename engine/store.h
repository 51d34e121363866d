#pragma once

#include <deque>
#include <set>

#include "engine/domain.h"

namespace mini {

// One entry of the trail.
struct Change {
  Atom atom;
  Cause cause;
  int level;
  Index oldLo;
  Index oldHi;
  Index oldSize;
};

// The atom that could not be made true, unless the cause has failed without trying any.
struct Conflict {
  Atom atom;
  Cause cause;
};

// The domains, and the trail that records each change so that it can be undone. One operation makes
// one entry, however many values it removes. What follows from it within the domain (a bound
// sliding over holes, two bounds meeting) gets entries of its own.
class Store {
 public:
  // At the root only. `values`, if given, are all that the variable has from min to max.
  Var addVariable(Value min, Value max, const vector<Value>& values = {});
  void list(Var x);                               // gives the domain its bits
  void leaveOut(Var x, Value first, Value last);  // of a new variable, between its bounds

  int variables() const { return narrow(domains_.size()); }
  const vector<Domain>& domains() const { return domains_; }
  const Domain& domain(Var x) const { return domains_[x]; }
  bool contains(Var x, Index a) const {
    const Domain& d = domains_[x];
    if (a < d.lo || a > d.hi) return false;
    return d.listed() ? testBit(d.bits, a) : !unlistedHoles_.contains({x, a});
  }

  // The atoms about a value, which need not be in the domain.
  Atom equals(Var x, Value v) const { return {x, Rel::Eq, domains_[x].find(v)}; }
  Atom atLeast(Var x, Value v) const { return {x, Rel::Ge, domains_[x].ceiling(v)}; }
  Atom atMost(Var x, Value v) const { return !atLeast(x, v + 1); }

  bool isTrue(Atom atom) const {
    const Domain& d = domains_[atom.var];
    if (atom.rel == Rel::Ge) return d.lo >= atom.index;
    if (atom.rel == Rel::Le) return d.hi <= atom.index;
    if (atom.rel == Rel::Ne) return !contains(atom.var, atom.index);
    return d.fixed() && d.lo == atom.index;
  }
  bool isFalse(Atom atom) const { return isTrue(!atom); }
  bool isOpen(Atom atom) const { return !isTrue(atom) && !isFalse(atom); }

  // Each of these returns false on a conflict, which it records.
  bool post(Atom atom, Cause cause) { return isTrue(atom) || change(atom, cause); }
  bool remove(Var x, Index w, Word mask, Cause cause);  // indices in word w of a listed domain
  bool fail(Cause cause, Atom atom = {});

  const Conflict& conflict() const { return conflict_; }
  bool refuted() const { return refuted_; }  // there was a conflict at the root
  uint64_t removals() const { return removals_; }
  uint64_t failures() const { return failures_; }

  void openLevel() { levels_.push_back({now(), saved_.size()}); }
  void decide(Atom atom);  // on a new level; the atom must be open, or else an x = a that is true
  int level() const { return narrow(levels_.size()); }
  Time start(int level) const { return levels_[level - 1].trail; }
  Atom decision(int level) const { return trail_[start(level)].atom; }

  const vector<Change>& trail() const { return trail_; }
  Time now() const { return narrow(trail_.size()); }

  // Assigns to a 64-bit field of the caller's, which backtracking will restore.
  template <class T> void set(T& field, std::type_identity_t<T> value) {
    static_assert(std::is_same_v<std::make_unsigned_t<T>, Word>);
    if (level() > 0) saved_.push_back({reinterpret_cast<Word*>(&field), static_cast<Word>(field)});
    field = value;
  }

 protected:
  void undo(int level);
  void dropTrail() { trail_.clear(); }  // at the root, whose changes are never undone

 private:
  struct Saved {
    Word* field;
    Word value;
  };
  struct Level {
    Time trail;
    size_t saved;
  };

  bool change(Atom atom, Cause cause);
  Domain& record(Atom atom, Cause cause);
  void chooseOfTwo(Atom atom, Cause cause);
  void makeHole(Atom atom, Cause cause);
  void moveBounds(Atom atom, Cause cause);
  Index clearBits(Domain& d, Index first, Index last);
  void settleBounds(Var x);
  void undoChange(const Change& change);

  vector<Domain> domains_;
  std::deque<Word> shortBitsets_;
  vector<vector<Word>> longBitsets_;
  std::set<vector<Value>> valueLists_;
  std::set<std::pair<Var, Index>> unlistedHoles_;
  vector<Change> trail_;
  vector<Saved> saved_;
  vector<Level> levels_;
  Conflict conflict_;
  bool refuted_ = false;
  uint64_t removals_ = 0;
  uint64_t failures_ = 0;
};

}  // namespace mini
