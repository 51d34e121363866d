// The domains, and the trail that records each change with its cause so that it can be undone and explained.
// One operation makes one entry, however many values it skips. What follows from it within the domain (a bound
// sliding over holes, two bounds meeting) gets entries of its own, so each true atom has one first entry that
// implies it, which since() finds in constant or logarithmic time. The root's changes are never undone or
// explained, so the trail omits them.
#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>

#include "engine/literals.h"

namespace mini {

// What happened to a variable, as a bit mask. Every change includes kAnyChange.
enum Event : std::uint8_t { kAnyChange = 1, kMinRose = 2, kMaxFell = 4, kBounds = 6, kFixed = 8 };

struct Store {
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
    Value value(Index a) const { return store.domain(var).value(a); }
    Atom lower() const { return {var, Rel::Ge, lo}; }
    Atom upper() const { return {var, Rel::Le, hi}; }

    // Appends atoms that together say what the domain was.
    void describe(vector<Atom>& atoms) const {
      if (fixed()) return atoms.push_back({var, Rel::Eq, lo});
      atoms.insert(atoms.end(), {lower(), upper()});
      const History& h = store.histories_[var];
      for (Index a = lo; !h.holes.empty() && a <= hi; ++a)
        if (!contains(a)) atoms.push_back({var, Rel::Ne, a});
      for (const auto& [a, since] : h.wideHoles)
        if (since < time && lo <= a && a <= hi) atoms.push_back({var, Rel::Ne, a});
    }
  };

  // Variables are added and listed at the root only. `values`, if given, are all those from min to max that it has.
  Var addVariable(Value min, Value max, const vector<Value>& values = {}) {
    const Index size = values.empty() ? max - min + 1 : ssize(values);
    domains_.push_back({nullptr, size, 0, size - 1, size, min, max, min, valueLists_.insert(values).first->data()});
    histories_.push_back({.fixedSince = size == 1 ? kAtRoot : kNever});
    literals.keys.emplace_back();
    if (size <= 64 || !values.empty()) list(variables() - 1);
    return variables() - 1;
  }

  void list(Var x) {
    Domain& d = domains_[x];
    if (d.bits != nullptr) return;
    d.bits = bitsets_.emplace_back(d.words()).data();
    for (Index a = d.lo; a <= d.hi; ++a) setBit(d.bits, a);
    for (const auto& [a, since] : exchange(histories_[x].wideHoles, {})) post({x, Rel::Ne, a}, {});
  }

  int variables() const { return static_cast<int>(domains_.size()); }
  const vector<Domain>& domains() const { return domains_; }
  const Domain& domain(Var x) const { return domains_[x]; }
  bool contains(Var x, Index a) const {
    const Domain& d = domains_[x];
    return d.lo <= a && a <= d.hi && (d.bits != nullptr ? testBit(d.bits, a) : holeSince(x, a) == kNever);
  }

  Atom equals(Var x, Value v) const { return {x, Rel::Eq, domains_[x].find(v)}; }
  Atom atLeast(Var x, Value v) const { return {x, Rel::Ge, domains_[x].ceiling(v)}; }
  Atom atMost(Var x, Value v) const { return !atLeast(x, v + 1); }
  bool isFalse(Atom atom) const { return isTrue(!atom); }
  bool isOpen(Atom atom) const { return !isTrue(atom) && !isFalse(atom); }
  bool isTrue(Atom atom) const {
    const Domain& d = domains_[atom.var];
    if (atom.isBound()) return atom.rel == Rel::Ge ? d.lo >= atom.index : d.hi <= atom.index;
    return atom.rel == Rel::Ne ? !contains(atom.var, atom.index) : d.fixed() && d.lo == atom.index;
  }

  // Makes the atom true. If it is false, records the conflict and returns false.
  bool post(Atom atom, Cause cause) { return isTrue(atom) || change(atom, cause); }

  // Removes the indices in word w of a listed domain that `mask` has, and moves the bounds only once.
  bool remove(Var x, Index w, Word mask, Cause cause) {
    const Domain& d = domains_[x];
    for (; mask != 0 && d.size > 1 && !d.twoValued(); mask &= mask - 1) punch({x, Rel::Ne, *Bits{mask, w}}, cause);
    if (!testBit(d.bits, d.lo) || !testBit(d.bits, d.hi)) settle(x);
    for (const int a : Bits{mask, w})
      if (!change({x, Rel::Ne, a}, cause)) return false;
    return true;
  }

  bool fail(Cause cause, Atom atom = {}) {
    conflict_ = {atom, cause, now()};
    refuted_ = refuted_ || levels_.empty();
    return false;
  }
  const Inference& conflict() const { return conflict_; }
  bool refuted() const { return refuted_; }  // a conflict occurred at the root

  void decide(Atom atom) {
    levels_.push_back({now(), saved_.size()});
    change(atom, {Cause::kDecision});
  }
  int level() const { return static_cast<int>(levels_.size()); }
  Time start(int level) const { return levels_[level - 1].trail; }
  Atom decision(int level) const { return trail_[start(level)].atom; }
  const vector<Entry>& trail() const { return trail_; }
  Time now() const { return static_cast<Time>(trail_.size()); }

  // Assigns to a propagator's 64-bit field, which backtracking will restore.
  template <class T> void set(T& field, std::type_identity_t<T> value) {
    static_assert(std::is_same_v<std::make_unsigned_t<T>, Word>);
    if (!levels_.empty()) saved_.push_back({reinterpret_cast<Word*>(&field), static_cast<Word>(field)});
    field = value;
  }

  // When a true atom became true.
  Time since(Atom atom) const {
    const Domain& d = domains_[atom.var];
    const History& h = histories_[atom.var];
    if (d.twoValued()) return atom.holdsFor(0) && atom.holdsFor(1) ? kAtRoot : h.fixedSince;
    if (atom.rel == Rel::Eq) return h.fixedSince;
    if (const Index a = atom.index; atom.rel == Rel::Ne) {
      if (a < 0 || holeSince(atom.var, a) != kNever) return a < 0 ? kAtRoot : holeSince(atom.var, a);
      atom = a < d.lo ? Atom{atom.var, Rel::Ge, a + 1} : Atom{atom.var, Rel::Le, a - 1};
    }
    const auto wasOpen = [&](const OldBounds& old) { return !atom.holdsFor(atom.rel == Rel::Ge ? old.lo : old.hi); };
    const auto next = ranges::partition_point(h.bounds, wasOpen);
    return next == h.bounds.begin() ? kAtRoot : std::prev(next)->time;
  }

  Past past(Var x, Time time) const {
    const Domain& d = domains_[x];
    const History& h = histories_[x];
    if (d.twoValued() && h.fixedSince >= time) return {*this, x, time, 0, 1};
    const auto next = ranges::lower_bound(h.bounds, time, {}, &OldBounds::time);
    return next == h.bounds.end() ? Past{*this, x, time, d.lo, d.hi} : Past{*this, x, time, next->lo, next->hi};
  }

  // The literal of an atom that is open at the root. A two-valued variable needs only x = 1.
  Lit literal(Atom atom) {
    if (domains_[atom.var].twoValued()) atom = {atom.var, atom.holdsFor(1) ? Rel::Eq : Rel::Ne, 1};
    if (atom.rel == Rel::Ne || atom.rel == Rel::Le) return literal(!atom) ^ 1;
    const Lit lit = literals.number(atom, domains_[atom.var]);
    if (literals.truth[lit] == 0 && isTrue(atom)) setLiteral(lit, since(atom));
    if (literals.truth[lit] == 0 && isFalse(atom)) setLiteral(lit ^ 1, since(!atom));
    return lit;
  }

  Literals literals;
  std::function<void(Atom, Cause)> onChange;
  uint64_t removals = 0;

 protected:
  void undo(int level) {
    for (; saved_.size() > levels_[level].saved; saved_.pop_back()) *saved_.back().first = saved_.back().second;
    for (; now() > levels_[level].trail; trail_.pop_back()) undoEntry(trail_.back());
    levels_.resize(level);
    for (; !changed_.empty(); changed_.pop_back()) histories_[changed_.back()].events = 0;
    literals.pending.clear();
  }

  struct OldBounds {
    Time time;
    Index lo, hi, size;
  };
  struct History {
    Time fixedSince;
    int events = 0, wanted = 0;       // those not yet announced, and those that some propagator listens to
    vector<Time> holes;               // by index of a listed domain, sized at its first hole
    vector<OldBounds> bounds;         // one item for each move of a bound
    std::map<Index, Time> wideHoles;  // of an unlisted domain
  };
  vector<History> histories_;
  std::deque<Var> changed_;  // the variables with events to announce

 private:
  Time holeSince(Var x, Index a) const {
    const History& h = histories_[x];
    return !h.holes.empty() ? h.holes[a] : h.wideHoles.contains(a) ? h.wideHoles.at(a) : kNever;
  }

  bool change(Atom atom, Cause cause) {
    if (isFalse(atom)) return fail(cause, atom);
    const Domain& d = domains_[atom.var];
    if (d.twoValued()) choose(atom, cause);
    else if (atom.rel == Rel::Ne) punch(atom, cause);
    else if (!creeps(atom, cause)) narrow(atom, cause);
    if (!d.twoValued() && atom.rel != Rel::Eq && (atom.index == d.lo || atom.index == d.hi)) settle(atom.var);
    return true;
  }

  // x < y and y < x shave one value at a time off wide domains, which would fill the memory with trail entries. Once
  // a level is that long, tiny steps are dropped: pruning is optional, and branching finishes the job.
  bool creeps(Atom atom, Cause cause) const {
    const Domain& d = domains_[atom.var];
    if (d.bits != nullptr || cause.source < 0 || levels_.empty() || now() - start(level()) < 100'000) return false;
    return atom.isBound() && (atom.rel == Rel::Ge ? atom.index - d.lo : d.hi - atom.index) < d.size / 16;
  }

  Time record(Atom atom, Cause cause, int events) {
    if (onChange) onChange(atom, cause);
    History& h = histories_[atom.var];
    events = (events | kAnyChange) & h.wanted;
    if (events != 0 && exchange(h.events, h.events | events) == 0) changed_.push_back(atom.var);
    if (!levels_.empty()) trail_.push_back({atom, cause, level(), kNoLit});
    return now() - 1;
  }

  // The short path: any change to a two-valued variable fixes it.
  void choose(Atom atom, Cause cause) {
    Domain& d = domains_[atom.var];
    const int a = atom.holdsFor(1) ? 1 : 0;
    setBounds(d, a, a, 1);
    *d.bits = bit(a);
    ++removals;
    const Time time = histories_[atom.var].fixedSince = record(atom, cause, kFixed | (a == 1 ? kMinRose : kMaxFell));
    const vector<Literals::Key>& keys = literals.keys[atom.var];
    if (!keys.empty() && keys.back().lit != kNoLit) setLiteral(keys.back().lit ^ (1 - a), time);
  }

  void punch(Atom atom, Cause cause) {
    Domain& d = domains_[atom.var];
    History& h = histories_[atom.var];
    if (d.bits != nullptr && h.holes.empty()) h.holes.resize(d.capacity, kNever);
    (d.bits != nullptr ? h.holes[atom.index] : h.wideHoles[atom.index]) = record(atom, cause, 0);
    if (d.bits != nullptr) clearBit(d.bits, atom.index);
    d.size -= d.bits != nullptr ? 1 : 0;
    ++removals;
    if (literals.keys[atom.var].empty()) return;
    for (const auto [rank, lit] : literals.keysFrom(atom.var, d, 2 * atom.index + 1) | std::views::take(1))
      if (rank == 2 * atom.index + 1 && lit != kNoLit) setLiteral(lit ^ 1, now() - 1);
  }

  void narrow(Atom atom, Cause cause) {
    Domain& d = domains_[atom.var];
    const Index lo = atom.rel == Rel::Le ? d.lo : atom.index, hi = atom.rel == Rel::Ge ? d.hi : atom.index;
    const int events = (lo > d.lo ? kMinRose : 0) | (hi < d.hi ? kMaxFell : 0) | (lo == hi ? kFixed : 0);
    const Time time = record(atom, cause, events);
    if (time != kAtRoot) histories_[atom.var].bounds.push_back({time, d.lo, d.hi, d.size});
    if (atom.rel == Rel::Eq) histories_[atom.var].fixedSince = time;
    const Index first = atom.rel == Rel::Le ? hi : d.lo, last = atom.rel == Rel::Ge ? lo : d.hi;  // of what may leave
    if (!literals.keys[atom.var].empty()) setLiterals(atom, first, last, lo, hi);
    Index size = d.bits != nullptr ? d.size : hi - lo + 1;
    for (Index w = first >> 6; d.bits != nullptr && cause.source != Cause::kDomain && w <= last >> 6; ++w) {
      Word kept = w < lo >> 6 || w > hi >> 6 ? 0 : d.bits[w];
      kept &= (w == lo >> 6 ? -bit(lo) : ~Word{0}) & (w == hi >> 6 ? 2 * bit(hi) - 1 : ~Word{0});
      size -= std::popcount(kept ^ d.bits[w]);
      if (kept != d.bits[w]) set(d.bits[w], kept);
    }
    removals += cause.source != Cause::kDomain ? d.size - size : 0;
    setBounds(d, lo, hi, size);
  }

  // Moves the bounds onto values that remain, and notes a variable that has one value left.
  void settle(Var x) {
    const Domain& d = domains_[x];
    Index lo = d.lo, hi = d.hi;
    while (!contains(x, lo)) ++lo;
    while (!contains(x, hi)) --hi;
    if (lo != d.lo) narrow({x, Rel::Ge, lo}, {Cause::kDomain});
    if (hi != d.hi) narrow({x, Rel::Le, hi}, {Cause::kDomain});
    if (lo == hi) narrow({x, Rel::Eq, lo}, {Cause::kDomain});
  }

  static void setBounds(Domain& d, Index lo, Index hi, Index size) {
    std::tie(d.lo, d.hi, d.size, d.min, d.max) = std::tuple(lo, hi, size, d.value(lo), d.value(hi));
  }

  void undoEntry(const Entry& entry) {
    for (Lit lit = entry.literals; lit != kNoLit; lit = literals.info[lit >> 1].next) literals.unset(lit);
    Domain& d = domains_[entry.atom.var];
    History& h = histories_[entry.atom.var];
    h.fixedSince = kNever;
    if (d.twoValued()) {
      *d.bits = 3;
      setBounds(d, 0, 1, 2);
    } else if (entry.atom.rel != Rel::Ne) {
      setBounds(d, h.bounds.back().lo, h.bounds.back().hi, h.bounds.back().size);
      h.bounds.pop_back();
    } else if (d.bits != nullptr) {
      setBit(d.bits, entry.atom.index);
      ++d.size;
      h.holes[entry.atom.index] = kNever;
    } else {
      h.wideHoles.erase(entry.atom.index);
    }
  }

  void setLiteral(Lit lit, Time time) {
    literals.truth[lit] = 1;
    literals.truth[lit ^ 1] = -1;
    literals.info[lit >> 1].since = time;
    if (time != kAtRoot) literals.info[lit >> 1].next = exchange(trail_[time].literals, lit);
    literals.pending.push_back(lit);
  }

  // Decides the open literals, about the indices first..last, that the new bounds lo and hi settle.
  void setLiterals(Atom atom, Index first, Index last, Index lo, Index hi) {
    for (const auto [rank, lit] : literals.keysFrom(atom.var, domains_[atom.var], 2 * first + 1)) {
      if (rank > 2 * last + 1) return;
      if (literals.truth[lit] != 0) continue;
      if (rank > 2 * hi + 1 || (rank < 2 * lo && (rank & 1) != 0)) setLiteral(lit ^ 1, now() - 1);
      else if (rank <= 2 * lo || atom.rel == Rel::Eq) setLiteral(lit, now() - 1);
    }
  }

  struct Level {
    Time trail;
    size_t saved;
  };
  vector<Domain> domains_;
  vector<vector<Word>> bitsets_;
  std::set<vector<Value>> valueLists_;
  vector<Entry> trail_;
  vector<pair<Word*, Word>> saved_;  // a field, and its old value
  vector<Level> levels_;
  Inference conflict_;
  bool refuted_ = false;
};

}  // namespace mini
