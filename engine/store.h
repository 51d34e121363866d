// The domains, and the trail that records each change with its cause so that it can be undone and explained.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>
#include <utility>
#include <vector>

#include "engine/domain.h"
#include "engine/literals.h"

namespace mini {

// What happened to a variable, as a bit mask. Every change includes kAnyChange.
enum Event : std::uint8_t { kAnyChange = 1, kMinRose = 2, kMaxFell = 4, kBounds = 6, kFixed = 8 };

class Store {
 public:
  struct Entry {
    Atom atom;
    Cause cause;
    int level;
    Lit literals;  // the first of those that this entry made true
  };

  // A domain as it was just before `time`.
  struct Past {
    const Store& store;
    Var var;
    Time time;
    Index lo, hi;

    bool fixed() const { return lo == hi; }
    bool contains(Index a) const { return lo <= a && a <= hi && store.holeSince(var, a) >= time; }
    Atom lower() const { return {var, Rel::Ge, lo}; }
    Atom upper() const { return {var, Rel::Le, hi}; }
    void describe(std::vector<Atom>& atoms) const;
  };

  // Variables are added and listed at the root only.
  Var addVariable(Value min, Value max);
  Var addVariable(const std::vector<Value>& sortedValues);
  void list(Var x);

  int variables() const { return static_cast<int>(domains_.size()); }
  const Domain& domain(Var x) const { return domains_[x]; }
  bool contains(Var x, Index a) const {
    const Domain& d = domains_[x];
    return d.lo <= a && a <= d.hi && (d.bits != nullptr ? testBit(d.bits, a) : holeSince(x, a) == kNever);
  }

  Atom equals(Var x, Value v) const { return {x, Rel::Eq, domains_[x].find(v)}; }
  Atom atLeast(Var x, Value v) const { return {x, Rel::Ge, domains_[x].ceiling(v)}; }
  Atom atMost(Var x, Value v) const { return !atLeast(x, v + 1); }

  // What an atom says of its own variable's value, said of y. Of the bounds that mean the same, it takes the weakest.
  Atom transfer(Atom atom, Var y) const {
    const Domain& d = domains_[atom.var];
    if (atom.rel == Rel::Ge) return atLeast(y, d.value(atom.index - 1) + 1);
    if (atom.rel == Rel::Le) return atMost(y, d.value(atom.index + 1) - 1);
    return {y, atom.rel, domains_[y].find(d.value(atom.index))};
  }

  bool isTrue(Atom atom) const {
    const Domain& d = domains_[atom.var];
    if (atom.isBound()) return atom.rel == Rel::Ge ? d.lo >= atom.index : d.hi <= atom.index;
    return atom.rel == Rel::Ne ? !contains(atom.var, atom.index) : d.fixed() && d.lo == atom.index;
  }
  bool isFalse(Atom atom) const { return isTrue(!atom); }

  // Makes the atom true. If it is false, records the conflict and returns false.
  bool post(Atom atom, Cause cause) { return isTrue(atom) || change(atom, cause); }
  bool fail(Cause cause, Atom atom = {});
  const Inference& conflict() const { return conflict_; }
  bool refuted() const { return refuted_; }  // a conflict occurred at the root

  int level() const { return static_cast<int>(levels_.size()); }
  void decide(Atom atom);
  Time start(int level) const { return levels_[level - 1].trail; }
  Atom decision(int level) const { return trail_[start(level)].atom; }

  // Assigns to a propagator's 64-bit field, which backtracking will restore.
  template <class T>
  void set(T& field, std::type_identity_t<T> value) {
    static_assert(std::is_same_v<std::make_unsigned_t<T>, Word>);
    if (!levels_.empty()) saved_.emplace_back(reinterpret_cast<Word*>(&field), field);
    field = value;
  }

  // The root's changes are never undone or explained, so the trail omits them.
  const std::vector<Entry>& trail() const { return trail_; }
  Time now() const { return static_cast<Time>(trail_.size()); }
  Time since(Atom trueAtom) const;
  Past past(Var x, Time time) const;

  Literals literals;
  Lit literal(Atom atom);
  void releaseLiterals(const std::vector<bool>& used);

  std::function<void(Atom, Cause)> onChange;
  std::uint64_t removals = 0, rootChanges = 0;

 protected:
  void undo(int level);

  std::deque<Var> changed_;
  std::vector<std::uint8_t> events_;  // by variable; not zero while it is in changed_

 private:
  struct OldBounds {
    Time time;
    Index lo, hi, size;
  };
  struct Key {
    Index rank;  // 2a for x >= a, 2a + 1 for x = a
    Lit lit;
  };
  struct History {
    Time fixedSince = kNever;
    Lit lit = kNoLit;                 // a two-valued variable needs only x = 1
    std::vector<Key> keys;            // the literals of the other variables, sorted
    std::vector<OldBounds> bounds;    // one item for each move of a bound
    std::vector<Time> removedSince;   // for a listed domain, sized at its first hole
    std::map<Index, Time> wideHoles;  // for an unlisted one
  };
  struct Level {
    Time trail;
    std::size_t saved;
  };

  Time holeSince(Var x, Index a) const {
    const History& h = histories_[x];
    if (!h.removedSince.empty()) return h.removedSince[a];
    const auto hole = h.wideHoles.find(a);
    return hole == h.wideHoles.end() ? kNever : hole->second;
  }
  bool change(Atom atom, Cause cause);
  bool creeps(Atom atom, Cause cause) const;
  Time record(Atom atom, Cause cause, int events);
  void choose(Atom atom, Cause cause);
  void punch(Atom atom, Cause cause);
  void narrow(Atom atom, Cause cause);
  void settle(Var x);
  void undoEntry(const Entry& entry);
  void setLiteral(Lit lit, Time time);
  void setLiterals(Atom atom, Index firstRank, Index lastRank, Time time);

  std::vector<Domain> domains_;
  std::vector<History> histories_;
  std::vector<std::vector<Word>> bitsets_;
  std::set<std::vector<Value>> valueLists_;
  std::vector<Entry> trail_;
  std::vector<std::pair<Word*, Word>> saved_;
  std::vector<Level> levels_;
  Inference conflict_;
  bool refuted_ = false;
};

}  // namespace mini
