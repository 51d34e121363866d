// One operation makes one trail entry, however many values it skips. What follows from it within the domain (a bound
// sliding over holes, two bounds meeting) gets entries of its own, so each true atom has one first entry that
// implies it, and since() finds that entry in constant or logarithmic time.
#include "engine/store.h"

#include <utility>

namespace mini {

Var Store::addVariable(Value min, Value max) {
  const Index size = max - min + 1;
  domains_.push_back({.size = size, .hi = size - 1, .min = min, .max = max, .capacity = size, .base = min});
  histories_.emplace_back().fixedSince = size == 1 ? kAtRoot : kNever;
  events_.push_back(0);
  if (size <= 64) list(variables() - 1);
  return variables() - 1;
}

Var Store::addVariable(const std::vector<Value>& sortedValues) {
  const Var x = addVariable(0, std::ssize(sortedValues) - 1);
  Domain& d = domains_[x];
  d.values = valueLists_.insert(sortedValues).first->data();
  d.min = sortedValues.front();
  d.max = sortedValues.back();
  list(x);
  return x;
}

void Store::list(Var x) {
  Domain& d = domains_[x];
  if (d.bits != nullptr) return;
  d.bits = bitsets_.emplace_back(d.words()).data();
  for (Index a = d.lo; a <= d.hi; ++a) setBit(d.bits, a);
  History& h = histories_[x];
  for (const auto& [a, time] : std::exchange(h.wideHoles, {})) {
    h.removedSince.resize(d.capacity, kNever);
    h.removedSince[a] = time;
    d.size -= testBit(d.bits, a) ? 1 : 0;
    clearBit(d.bits, a);
  }
}

bool Store::fail(Cause cause, Atom atom) {
  conflict_ = {atom, cause, now()};
  refuted_ = refuted_ || levels_.empty();
  return false;
}

void Store::decide(Atom atom) {
  levels_.push_back({now(), saved_.size()});
  change(atom, {Cause::kDecision});
}

bool Store::change(Atom atom, Cause cause) {
  if (isFalse(atom)) return fail(cause, atom);
  const Domain& d = domains_[atom.var];
  const Index before = d.size;
  if (d.twoValued()) {
    choose(atom, cause);
  } else if (atom.rel == Rel::Ne) {
    const bool atBound = atom.index == d.lo || atom.index == d.hi;
    punch(atom, cause);
    if (atBound) settle(atom.var);
  } else if (!creeps(atom, cause)) {
    narrow(atom, cause);
    if (atom.isBound()) settle(atom.var);
  }
  removals += before - d.size;
  return true;
}

// x < y and y < x shave one value at a time off wide domains, which would fill the memory with trail entries. Once a
// level is that long, tiny steps are dropped: pruning is optional, and branching finishes the job.
bool Store::creeps(Atom atom, Cause cause) const {
  constexpr Time kLongLevel = 100'000;
  const Domain& d = domains_[atom.var];
  if (d.bits != nullptr || cause.source < 0 || levels_.empty() || now() - start(level()) < kLongLevel) return false;
  return atom.isBound() && (atom.rel == Rel::Ge ? atom.index - d.lo : d.hi - atom.index) < d.size / 16;
}

inline Time Store::record(Atom atom, Cause cause, int events) {
  if (onChange) onChange(atom, cause);
  if (events_[atom.var] == 0) changed_.push_back(atom.var);
  events_[atom.var] |= events | kAnyChange;
  rootChanges += levels_.empty() ? 1 : 0;
  if (levels_.empty()) return kAtRoot;
  trail_.push_back({atom, cause, level(), kNoLit});
  return now() - 1;
}

// The short path: any change to a two-valued variable fixes it.
inline void Store::choose(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  History& h = histories_[atom.var];
  const int a = atom.holdsFor(1) ? 1 : 0;
  d.lo = d.hi = a;
  d.min = d.max = d.value(a);
  d.size = 1;
  *d.bits = bit(a);
  h.fixedSince = record(atom, cause, kFixed | (a == 1 ? kMinRose : kMaxFell));
  if (h.lit != kNoLit) setLiteral(h.lit ^ (1 - a), h.fixedSince);
}

inline void Store::punch(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  History& h = histories_[atom.var];
  const Time time = record(atom, cause, 0);
  if (d.bits != nullptr) {
    clearBit(d.bits, atom.index);
    --d.size;
    if (h.removedSince.empty()) h.removedSince.resize(d.capacity, kNever);
    h.removedSince[atom.index] = time;
  } else if (time != kAtRoot || (atom.index != d.lo && atom.index != d.hi)) {
    h.wideHoles[atom.index] = time;
  } else {  // the root needs no record of a hole that is about to be outside the bounds
    narrow(atom.index == d.lo ? Atom{atom.var, Rel::Ge, d.lo + 1} : Atom{atom.var, Rel::Le, d.hi - 1},
           {Cause::kDomain});
  }
  if (!h.keys.empty()) setLiterals(atom, 2 * atom.index + 1, 2 * atom.index + 1, time);
}

void Store::narrow(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  History& h = histories_[atom.var];
  const Index lo = atom.rel == Rel::Le ? d.lo : atom.index;
  const Index hi = atom.rel == Rel::Ge ? d.hi : atom.index;
  const Time time =
      record(atom, cause, (lo > d.lo ? kMinRose : 0) | (hi < d.hi ? kMaxFell : 0) | (lo == hi ? kFixed : 0));
  if (time != kAtRoot) h.bounds.push_back({time, d.lo, d.hi, d.size});
  if (atom.rel == Rel::Eq) h.fixedSince = time;
  const Index first = atom.rel == Rel::Le ? hi : d.lo;  // the indices that leave are within first..last
  const Index last = atom.rel == Rel::Ge ? lo : d.hi;
  if (!h.keys.empty()) setLiterals(atom, 2 * first + 1, 2 * last + 1, time);
  if (d.bits == nullptr) d.size = hi - lo + 1;
  for (Index w = first >> 6; d.bits != nullptr && w <= last >> 6; ++w) {
    Word kept = w < lo >> 6 || w > hi >> 6 ? 0 : d.bits[w];
    if (w == lo >> 6) kept &= ~(bit(lo) - 1);
    if (w == hi >> 6) kept &= 2 * bit(hi) - 1;
    if (kept == d.bits[w]) continue;
    d.size -= std::popcount(kept ^ d.bits[w]);
    set(d.bits[w], kept);
  }
  d.lo = lo;
  d.hi = hi;
  d.min = d.value(lo);
  d.max = d.value(hi);
}

// Moves the bounds onto values that remain, and notes a variable that has one value left.
void Store::settle(Var x) {
  const Domain& d = domains_[x];
  Index lo = d.lo;
  while (!contains(x, lo)) ++lo;
  if (lo != d.lo) narrow({x, Rel::Ge, lo}, {Cause::kDomain});
  Index hi = d.size == 1 ? lo : d.hi;
  while (!contains(x, hi)) --hi;
  if (hi != d.hi) narrow({x, Rel::Le, hi}, {Cause::kDomain});
  if (lo == hi) narrow({x, Rel::Eq, lo}, {Cause::kDomain});
}

void Store::undo(int level) {
  const Level mark = levels_[level];
  levels_.resize(level);
  for (; saved_.size() > mark.saved; saved_.pop_back()) *saved_.back().first = saved_.back().second;
  for (; now() > mark.trail; trail_.pop_back()) undoEntry(trail_.back());
  for (const Var x : changed_) events_[x] = 0;
  changed_.clear();
  literals.pending.clear();
}

inline void Store::undoEntry(const Entry& entry) {
  for (Lit lit = entry.literals; lit != kNoLit; lit = literals.info[lit >> 1].next) literals.unset(lit);
  const Atom atom = entry.atom;
  Domain& d = domains_[atom.var];
  History& h = histories_[atom.var];
  h.fixedSince = kNever;
  if (d.twoValued()) {
    *d.bits = 3;
    std::tie(d.lo, d.hi, d.size) = std::tuple(0, 1, 2);
  } else if (atom.rel != Rel::Ne) {
    std::tie(d.lo, d.hi, d.size) = std::tie(h.bounds.back().lo, h.bounds.back().hi, h.bounds.back().size);
    h.bounds.pop_back();
  } else if (d.bits != nullptr) {
    setBit(d.bits, atom.index);
    ++d.size;
    h.removedSince[atom.index] = kNever;
    return;
  } else {
    h.wideHoles.erase(atom.index);
  }
  d.min = d.value(d.lo);
  d.max = d.value(d.hi);
}

Time Store::since(Atom atom) const {
  const Domain& d = domains_[atom.var];
  const History& h = histories_[atom.var];
  if (d.twoValued()) return atom.holdsFor(1 - d.lo) && atom.holdsFor(d.lo) ? kAtRoot : h.fixedSince;
  if (atom.rel == Rel::Eq) return h.fixedSince;
  if (atom.rel == Rel::Ne) {
    if (atom.index < 0) return kAtRoot;
    if (const Time time = holeSince(atom.var, atom.index); time != kNever) return time;
    atom = atom.index < d.lo ? Atom{atom.var, Rel::Ge, atom.index + 1} : Atom{atom.var, Rel::Le, atom.index - 1};
  }
  const auto wasOpen = [&](const OldBounds& old) { return !atom.holdsFor(atom.rel == Rel::Ge ? old.lo : old.hi); };
  const auto next = std::ranges::partition_point(h.bounds, wasOpen);
  return next == h.bounds.begin() ? kAtRoot : std::prev(next)->time;
}

Store::Past Store::past(Var x, Time time) const {
  const Domain& d = domains_[x];
  const History& h = histories_[x];
  if (d.twoValued() && h.fixedSince >= time) return {*this, x, time, 0, 1};
  if (h.bounds.empty() || h.bounds.back().time < time) return {*this, x, time, d.lo, d.hi};
  const auto next = std::ranges::lower_bound(h.bounds, time, {}, &OldBounds::time);
  return {*this, x, time, next->lo, next->hi};
}

// Appends atoms that together say what the domain was.
void Store::Past::describe(std::vector<Atom>& atoms) const {
  if (fixed()) return atoms.push_back({var, Rel::Eq, lo});
  atoms.insert(atoms.end(), {lower(), upper()});
  const History& h = store.histories_[var];
  for (Index a = lo; !h.removedSince.empty() && a < hi; ++a) {
    if (!contains(a)) atoms.push_back({var, Rel::Ne, a});
  }
  for (auto hole = h.wideHoles.lower_bound(lo); hole != h.wideHoles.end() && hole->first < hi; ++hole) {
    if (hole->second < time) atoms.push_back({var, Rel::Ne, hole->first});
  }
}

// The literal of an atom that is open at the root. It is created on first use, with its truth value.
Lit Store::literal(Atom atom) {
  History& h = histories_[atom.var];
  if (domains_[atom.var].twoValued()) atom = {atom.var, atom.holdsFor(1) ? Rel::Eq : Rel::Ne, 1};
  const int sign = atom.rel == Rel::Ne || atom.rel == Rel::Le ? 1 : 0;
  if (sign == 1) atom = !atom;
  const Index rank = 2 * atom.index + (atom.rel == Rel::Eq ? 1 : 0);
  const auto key = std::ranges::lower_bound(h.keys, rank, {}, &Key::rank);
  if (key != h.keys.end() && key->rank == rank) return key->lit ^ sign;
  const Lit lit = literals.create(atom);
  h.keys.insert(key, {rank, lit});
  if (domains_[atom.var].twoValued()) h.lit = lit;
  if (isTrue(atom)) setLiteral(lit, since(atom));
  if (isFalse(atom)) setLiteral(lit ^ 1, since(!atom));
  return lit ^ sign;
}

// Forgets the literals that no clause uses, or a wide variable would collect them without end.
void Store::releaseLiterals(const std::vector<bool>& used) {
  for (History& h : histories_) {
    if (h.lit != kNoLit) continue;
    for (const Key& key : h.keys) {
      if (!used[key.lit >> 1]) literals.spare.push_back(key.lit);
    }
    std::erase_if(h.keys, [&](const Key& key) { return !used[key.lit >> 1]; });
  }
}

inline void Store::setLiteral(Lit lit, Time time) {
  literals.truth[lit] = 1;
  literals.truth[lit ^ 1] = -1;
  literals.info[lit >> 1].since = time;
  if (time != kAtRoot) literals.info[lit >> 1].next = std::exchange(trail_[time].literals, lit);
  literals.pending.push_back(lit);
}

// Decides the open literals, within a range of ranks, that `atom` settles.
void Store::setLiterals(Atom atom, Index firstRank, Index lastRank, Time time) {
  const std::vector<Key>& keys = histories_[atom.var].keys;
  auto key = std::ranges::lower_bound(keys, firstRank, {}, &Key::rank);
  for (; key != keys.end() && key->rank <= lastRank; ++key) {
    if (literals.truth[key->lit] != 0) continue;
    const Atom other = {atom.var, (key->rank & 1) != 0 ? Rel::Eq : Rel::Ge, key->rank >> 1};
    if (atom.implies(!other)) {
      setLiteral(key->lit ^ 1, time);
    } else if (atom.implies(other)) {
      setLiteral(key->lit, time);
    }
  }
}

}  // namespace mini
