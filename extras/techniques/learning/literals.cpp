#include "extras/techniques/learning/literals.h"

namespace mini {

constexpr Index kSmallDomain = 128;

inline span<Literals::Pair> Literals::pairsFrom(Var x, Index a) {
  vector<Pair>& pairs = pairs_[x];
  if (ssize(pairs) == engine_.domain(x).capacity) return span(pairs).subspan(a);
  return {std::ranges::lower_bound(pairs, a, {}, &Pair::index), pairs.end()};
}

Lit Literals::of(Atom atom) {
  if (engine_.domain(atom.var).twoValued())
    atom = {atom.var, atom.holdsFor(1) ? Rel::Eq : Rel::Ne, 1};
  if (atom.rel == Rel::Ne || atom.rel == Rel::Le) return negation(of(!atom));
  catchUp();
  Lit& lit = numberFor(atom);
  if (lit != kNoLit) return lit;
  lit = create(atom);
  if (engine_.isTrue(atom)) makeTrue(lit, history_.since(atom));
  else if (engine_.isFalse(atom)) makeTrue(negation(lit), history_.since(!atom));
  return lit;
}

Lit& Literals::numberFor(Atom atom) {
  const auto [x, rel, a] = atom;
  const Domain& d = engine_.domain(x);
  ones_.resize(engine_.variables());
  pairs_.resize(engine_.variables());
  if (d.twoValued()) return ones_[x];
  vector<Pair>& pairs = pairs_[x];
  while (d.capacity <= kSmallDomain && ssize(pairs) < d.capacity) pairs.push_back({ssize(pairs)});
  auto pair = pairs.end() - ssize(pairsFrom(x, a));
  if (pair == pairs.end() || pair->index != a) pair = pairs.insert(pair, {a});
  return rel == Rel::Eq ? pair->equals : pair->atLeast;
}

Lit Literals::create(Atom atom) {
  if (spare_.empty()) {
    spare_.push_back(narrow(count()));
    truth_.resize(count() + 2);
    atoms_.resize(count());
    since_.resize(count() / 2);
  }
  const Lit lit = spare_.back();
  spare_.pop_back();
  atoms_[lit] = atom;
  atoms_[negation(lit)] = !atom;
  truth_[lit] = 0;
  truth_[negation(lit)] = 0;
  return lit;
}

void Literals::release(vector<bool> used) {
  trail_.erase(trail_.begin(), trail_.begin() + static_cast<std::ptrdiff_t>(seen_));
  seen_ = 0;
  for (const Entry entry : trail_) used[entry.lit / 2] = true;
  const auto releaseUnused = [&](Lit& lit) {
    if (lit == kNoLit || used[lit / 2]) return;
    spare_.push_back(lit);
    lit = kNoLit;
  };
  for (Var x = 0; x < ssize(pairs_); ++x) {
    for (Pair& pair : pairs_[x]) {
      releaseUnused(pair.atLeast);
      releaseUnused(pair.equals);
    }
    if (engine_.domain(x).capacity > kSmallDomain)
      std::erase_if(pairs_[x], [](Pair p) { return p.atLeast == kNoLit && p.equals == kNoLit; });
  }
}

// Only the literals about the indices that a bound has just passed, or reached, can change.
void Literals::readChange(const Change& change, Time time) {
  const auto [x, rel, a] = change.atom;
  const auto settle = [&](Lit lit, bool truth) {
    if (isOpen(lit)) makeTrue(truth ? lit : negation(lit), time);
  };
  const Index first = rel == Rel::Ge || rel == Rel::Eq ? change.oldLo : a;
  const Index last = rel == Rel::Le || rel == Rel::Eq ? change.oldHi : a;
  for (const Pair& pair : pairsFrom(x, first)) {
    if (pair.index > last) return;
    const bool isKept = change.atom.holdsFor(pair.index);
    if (!isKept || rel == Rel::Eq) settle(pair.equals, isKept);
    if (rel == Rel::Ne) continue;
    if (pair.index > a) settle(pair.atLeast, false);
    else if (rel != Rel::Le) settle(pair.atLeast, true);
  }
}

// A literal that was numbered late stands on this trail later than its time, and may have to stay.
void Literals::rewind(Time length) {
  size_t first = trail_.size();
  while (first > 0 && trail_[first - 1].read > length) --first;
  size_t kept = first;
  for (const Entry entry : span(trail_).subspan(first)) {
    if (since(entry.lit) < length) {
      trail_[kept] = {entry.lit, length};
      ++kept;
    } else {
      truth_[entry.lit] = 0;
      truth_[negation(entry.lit)] = 0;
    }
  }
  trail_.resize(kept);
  seen_ = std::min(seen_, kept);
  next_ = std::min(next_, length);
}

}  // namespace mini
