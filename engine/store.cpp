#include "engine/store.h"

namespace mini {
namespace {

void setBounds(Domain& d, Index lo, Index hi, Index size) {
  d.lo = lo;
  d.hi = hi;
  d.size = size;
  d.min = d.value(lo);
  d.max = d.value(hi);
}

}  // namespace

Var Store::addVariable(Value min, Value max, const vector<Value>& values) {
  const Index size = values.empty() ? max - min + 1 : ssize(values);
  Domain d = {.capacity = size, .base = min};
  if (!values.empty()) d.values = valueLists_.insert(values).first->data();
  setBounds(d, 0, size - 1, size);
  domains_.push_back(d);
  const Var x = variables() - 1;
  if (size <= kWordBits || !values.empty()) list(x);
  return x;
}

void Store::list(Var x) {
  Domain& d = domains_[x];
  if (d.listed()) return;
  Word* bits = d.words() == 1 ? &shortBitsets_.emplace_back()
                              : longBitsets_.emplace_back(d.words()).data();
  for (Index a = d.lo; a <= d.hi; ++a) {
    if (contains(x, a)) setBit(bits, a);
    else --d.size;
  }
  d.bits = bits;
}

void Store::leaveOut(Var x, Value first, Value last) {
  list(x);
  Domain& d = domains_[x];
  d.size -= clearBits(d, d.find(first), d.find(last));
}

bool Store::fail(Cause cause, Atom atom) {
  conflict_ = {atom, cause};
  ++failures_;
  if (level() == 0) refuted_ = true;
  return false;
}

void Store::decide(Atom atom) {
  openLevel();
  change(atom, {Cause::kDecision});
}

// Puts a change on the trail, just before it is made.
inline Domain& Store::record(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  trail_.push_back({atom, cause, level(), d.lo, d.hi, d.size});
  return d;
}

// The short path: any change to a two-valued variable fixes it.
inline void Store::chooseOfTwo(Atom atom, Cause cause) {
  Domain& d = record(atom, cause);
  const Index a = atom.holdsFor(1) ? 1 : 0;
  setBounds(d, a, a, 1);
  *d.bits = bit(a);
  ++removals_;
}

// Removes one index, and leaves the bounds to settleBounds().
inline void Store::makeHole(Atom atom, Cause cause) {
  Domain& d = record(atom, cause);
  ++removals_;
  if (d.listed()) {
    clearBit(d.bits, atom.index);
    --d.size;
  } else {
    unlistedHoles_.insert({atom.var, atom.index});
  }
}

// Moves one bound, or both for x = a.
void Store::moveBounds(Atom atom, Cause cause) {
  Domain& d = record(atom, cause);
  const Index lo = atom.rel == Rel::Le ? d.lo : atom.index;
  const Index hi = atom.rel == Rel::Ge ? d.hi : atom.index;
  Index size = d.listed() ? d.size : hi - lo + 1;
  if (cause.source != Cause::kDomain) {  // a bound that slides passes only holes
    if (d.listed() && lo > d.lo) size -= clearBits(d, d.lo, lo - 1);
    if (d.listed() && hi < d.hi) size -= clearBits(d, hi + 1, d.hi);
    removals_ += d.size - size;
  }
  setBounds(d, lo, hi, size);
}

// Returns how many were set.
Index Store::clearBits(Domain& d, Index first, Index last) {
  Index cleared = 0;
  for (Index w = wordOf(first); w <= wordOf(last); ++w) {
    Word lost = d.bits[w];
    if (w == wordOf(first)) lost &= ~(bit(first) - 1);
    if (w == wordOf(last)) lost &= 2 * bit(last) - 1;
    cleared += std::popcount(lost);
    if (lost != 0) set(d.bits[w], d.bits[w] & ~lost);
  }
  return cleared;
}

// Moves the bounds onto values that remain, and notes a variable that has one value left.
void Store::settleBounds(Var x) {
  const Domain& d = domains_[x];
  Index lo = d.lo;
  Index hi = d.hi;
  while (!contains(x, lo)) ++lo;
  while (!contains(x, hi)) --hi;
  if (lo != d.lo) moveBounds({x, Rel::Ge, lo}, {Cause::kDomain});
  if (hi != d.hi) moveBounds({x, Rel::Le, hi}, {Cause::kDomain});
  if (lo == hi) moveBounds({x, Rel::Eq, lo}, {Cause::kDomain});
}

// Makes an atom true that is not true yet.
bool Store::change(Atom atom, Cause cause) {
  if (isFalse(atom)) return fail(cause, atom);
  const Domain& d = domains_[atom.var];
  if (d.twoValued()) {
    chooseOfTwo(atom, cause);
    return true;
  }
  if (atom.rel == Rel::Ne) makeHole(atom, cause);
  else moveBounds(atom, cause);
  if (atom.rel != Rel::Eq && (atom.index == d.lo || atom.index == d.hi)) settleBounds(atom.var);
  return true;
}

// Unlike a post() for each index, it moves the bounds only once.
bool Store::remove(Var x, Index w, Word mask, Cause cause) {
  const Domain& d = domains_[x];
  if (!d.twoValued()) {
    while (mask != 0 && d.size > 1) {
      makeHole({x, Rel::Ne, lowestBit(mask, narrow(w))}, cause);
      mask &= mask - 1;  // drops its lowest bit
    }
    if (!testBit(d.bits, d.lo) || !testBit(d.bits, d.hi)) settleBounds(x);
  }
  // What is left is the last value, or those of a two-valued domain.
  for (const int a : Bits(mask, w))
    if (!change({x, Rel::Ne, a}, cause)) return false;
  return true;
}

inline void Store::undoChange(const Change& change) {
  const auto [x, rel, a] = change.atom;
  Domain& d = domains_[x];
  if (d.twoValued()) *d.bits = bit(change.oldLo) | bit(change.oldHi);
  else if (rel == Rel::Ne && d.listed()) setBit(d.bits, a);
  else if (rel == Rel::Ne) unlistedHoles_.erase({x, a});
  setBounds(d, change.oldLo, change.oldHi, change.oldSize);
}

void Store::undo(int level) {
  const Level target = levels_[level];
  while (saved_.size() > target.saved) {
    *saved_.back().field = saved_.back().value;
    saved_.pop_back();
  }
  while (now() > target.trail) {
    undoChange(trail_.back());
    trail_.pop_back();
  }
  levels_.resize(level);
}

}  // namespace mini
