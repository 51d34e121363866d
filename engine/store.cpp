#include "engine/store.h"

namespace mini {
namespace {

constexpr int kNewsCompared = 16;  // see takeNews()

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
  history_.addVariable(d.fixed());
  literals_.addVariable();
  notes_.emplace_back();
  const Var x = variables() - 1;
  if (size <= kWordBits || !values.empty()) list(x);
  return x;
}

// Its holes move from the history's map of wide holes to its own table.
void Store::list(Var x) {
  Domain& d = domains_[x];
  if (d.listed()) return;
  const vector<Index> holes = history_.holesBetween(x, d.lo, d.hi, kNever);
  for (const Index a : holes) history_.noteHole(x, d, a, kNever);
  if (d.words() == 1) d.bits = &shortBitsets_.emplace_back();
  else d.bits = longBitsets_.emplace_back(d.words()).data();
  for (Index a = d.lo; a <= d.hi; ++a) setBit(d.bits, a);
  for (const Index a : holes) history_.noteHole(x, d, a, kAtRoot);
  for (const Index a : holes) clearBit(d.bits, a);
  d.size -= ssize(holes);
}

bool Store::fail(Cause cause, Atom atom) {
  conflict_ = {atom, cause, now()};
  ++failures_;
  if (level() == 0) refuted_ = true;
  for (ChangeListener* listener : listeners_) listener->onConflict();
  return false;
}

void Store::openLevel() { levels_.push_back({now(), saved_.size(), literals_.mark()}); }

void Store::decide(Atom atom) {
  openLevel();
  change(atom, {Cause::kDecision});
}

// Puts a change on the trail, and its variable in line. Returns the time of the change.
inline Time Store::record(Atom atom, Cause cause, int events) {
  for (ChangeListener* listener : listeners_) listener->onChange(atom, cause);
  Notes& notes = notes_[atom.var];
  const int wanted = (events | kAnyChange) & notes.wanted;
  if (wanted != 0) {
    if (notes.pending == 0) changed_.push_back(atom.var);
    notes.pending |= wanted;
  }
  if (levels_.empty()) {
    if (!notes.changedAtRoot) changedAtRoot_.push_back(atom.var);
    notes.changedAtRoot = true;
    return kAtRoot;
  }
  trail_.push_back({atom, cause, level()});
  return now() - 1;
}

// The short path: any change to a two-valued variable fixes it.
inline void Store::choose(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  const Index a = atom.holdsFor(1) ? 1 : 0;
  setBounds(d, a, a, 1);
  *d.bits = bit(a);
  ++removals_;
  const Time time = record(atom, cause, kFixed | (a == 1 ? kMinRose : kMaxFell));
  history_.noteFixed(atom.var, time);
  literals_.onChoice(atom.var, a, time);
}

// Removes one index, and leaves the bounds to settle().
inline void Store::punch(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  const Time time = record(atom, cause, 0);
  history_.noteHole(atom.var, d, atom.index, time);
  if (d.listed()) {
    clearBit(d.bits, atom.index);
    --d.size;
  }
  ++removals_;
  if (literals_.mentions(atom.var)) literals_.onHole(atom.var, d, atom.index, time);
}

// Moves one bound, or both for x = a.
void Store::moveBounds(Atom atom, Cause cause) {
  Domain& d = domains_[atom.var];
  const Index lo = atom.rel == Rel::Le ? d.lo : atom.index;
  const Index hi = atom.rel == Rel::Ge ? d.hi : atom.index;
  int events = lo == hi ? kFixed : 0;
  if (lo > d.lo) events |= kMinRose;
  if (hi < d.hi) events |= kMaxFell;
  const Time time = record(atom, cause, events);
  if (time != kAtRoot) history_.pushBounds(atom.var, d, time);
  if (atom.rel == Rel::Eq) history_.noteFixed(atom.var, time);
  if (literals_.mentions(atom.var)) literals_.onBounds(atom, d, time);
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
void Store::settle(Var x) {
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
    choose(atom, cause);
    return true;
  }
  if (atom.rel == Rel::Ne) punch(atom, cause);
  else moveBounds(atom, cause);
  if (atom.rel != Rel::Eq && (atom.index == d.lo || atom.index == d.hi)) settle(atom.var);
  return true;
}

bool Store::post(Lit lit, Cause cause) {
  const Atom atom = literals_.atom(lit);
  if (!literals_.isOpen(lit) || !domains_[atom.var].twoValued()) return post(atom, cause);
  choose(atom, cause);
  return true;
}

// Unlike a post() for each index, it moves the bounds only once.
bool Store::remove(Var x, Index w, Word mask, Cause cause) {
  const Domain& d = domains_[x];
  if (!d.twoValued()) {
    while (mask != 0 && d.size > 1) {
      punch({x, Rel::Ne, lowestBit(mask, narrow(w))}, cause);
      mask &= mask - 1;  // drops its lowest bit
    }
    if (!testBit(d.bits, d.lo) || !testBit(d.bits, d.hi)) settle(x);
  }
  // What is left is the last value, or those of a two-valued domain.
  for (const int a : Bits(mask, w))
    if (!change({x, Rel::Ne, a}, cause)) return false;
  return true;
}

void Store::undo(int level) {
  const Level target = levels_[level];
  while (saved_.size() > target.saved) {
    *saved_.back().field = saved_.back().value;
    saved_.pop_back();
  }
  while (now() > target.trail) {
    undoChange(trail_.back().atom);
    trail_.pop_back();
  }
  literals_.undo(target.literals, now());
  levels_.resize(level);
  for (const Var x : changed_) notes_[x].pending = 0;
  changed_.clear();
}

inline void Store::undoChange(Atom atom) {
  Domain& d = domains_[atom.var];
  history_.noteFixed(atom.var, kNever);
  if (d.twoValued()) {
    *d.bits = bit(0) | bit(1);
    setBounds(d, 0, 1, 2);
  } else if (atom.rel != Rel::Ne) {
    const History::Bounds old = history_.popBounds(atom.var);
    setBounds(d, old.lo, old.hi, old.size);
  } else {
    history_.noteHole(atom.var, d, atom.index, kNever);
    if (!d.listed()) return;
    setBit(d.bits, atom.index);
    ++d.size;
  }
}

vector<Var> Store::takeChangedAtRoot() {
  for (const Var x : changedAtRoot_) notes_[x].changedAtRoot = false;
  return std::exchange(changedAtRoot_, {});
}

Lit Store::literal(Atom atom) {
  const Domain& d = domains_[atom.var];
  if (d.twoValued()) atom = {atom.var, atom.holdsFor(1) ? Rel::Eq : Rel::Ne, 1};
  if (atom.rel == Rel::Ne || atom.rel == Rel::Le) return negation(literal(!atom));
  const Lit lit = literals_.number(atom, d);
  if (!literals_.isOpen(lit)) return lit;
  if (isTrue(atom)) literals_.makeTrue(lit, since(atom));
  else if (isFalse(atom)) literals_.makeTrue(negation(lit), since(!atom));
  return lit;
}

// A small domain is the likeliest to cause a failure, so it is preferred among the oldest few
// (Boussemart, Hemery and Lecoutre, "Revision ordering heuristics", 2004).
Store::News Store::takeNews() {
  auto best = changed_.begin();
  auto other = std::next(best);
  for (int seen = 1; seen < kNewsCompared && other != changed_.end(); ++seen, ++other) {
    if (domains_[*best].size == 1) break;
    if (domains_[*other].size < domains_[*best].size) best = other;
  }
  const News news = {*best, notes_[*best].pending};
  *best = changed_.front();
  changed_.pop_front();
  notes_[news.var].pending = 0;
  return news;
}

}  // namespace mini
