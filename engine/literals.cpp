#include "engine/literals.h"

namespace mini {

constexpr Index kSmallDomain = 128;

void Literals::addVariable() {
  flags_.push_back(kNoLit);
  keys_.emplace_back();
}

span<Literals::Key> Literals::keysFrom(Var x, const Domain& d, Index rank) {
  vector<Key>& keys = keys_[x];
  if (d.capacity <= kSmallDomain) return span(keys).subspan(rank);
  return {std::ranges::lower_bound(keys, rank, {}, &Key::rank), keys.end()};
}

Lit Literals::number(Atom atom, const Domain& d) {
  if (d.twoValued()) {
    if (flags_[atom.var] == kNoLit) flags_[atom.var] = create(atom);
    return flags_[atom.var];
  }
  vector<Key>& keys = keys_[atom.var];
  while (d.capacity <= kSmallDomain && ssize(keys) < 2 * d.capacity)
    keys.push_back({ssize(keys), kNoLit});
  const Index rank = 2 * atom.index + (atom.rel == Rel::Eq ? 1 : 0);
  auto key = keys.end() - ssize(keysFrom(atom.var, d, rank));
  if (key == keys.end() || key->rank != rank) key = keys.insert(key, {rank, kNoLit});
  if (key->lit == kNoLit) key->lit = create(atom);
  return key->lit;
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

void Literals::release(vector<bool> used, const vector<Domain>& domains) {
  trail_.erase(trail_.begin(), trail_.begin() + static_cast<std::ptrdiff_t>(seen_));
  seen_ = 0;
  for (const Lit lit : trail_) used[lit / 2] = true;
  for (size_t x = 0; x < keys_.size(); ++x) {
    for (Key& key : keys_[x]) {
      if (key.lit == kNoLit || used[key.lit / 2]) continue;
      spare_.push_back(key.lit);
      key.lit = kNoLit;
    }
    if (domains[x].capacity > kSmallDomain)
      std::erase_if(keys_[x], [](Key key) { return key.lit == kNoLit; });
  }
}

void Literals::onHole(Var x, const Domain& d, Index a, Time time) {
  const span<Key> keys = keysFrom(x, d, 2 * a + 1);
  if (!keys.empty() && keys[0].rank == 2 * a + 1 && keys[0].lit != kNoLit)
    makeTrue(negation(keys[0].lit), time);
}

// Only the literals about indices that have just been passed, or reached, can change.
void Literals::onBounds(Atom atom, const Domain& before, Time time) {
  const Index lo = atom.rel == Rel::Le ? before.lo : atom.index;
  const Index hi = atom.rel == Rel::Ge ? before.hi : atom.index;
  const Index first = atom.rel == Rel::Le ? hi : before.lo;
  const Index last = atom.rel == Rel::Ge ? lo : before.hi;
  for (const auto [rank, lit] : keysFrom(atom.var, before, 2 * first + 1)) {
    const Index a = rank / 2;
    const bool isEquality = rank % 2 == 1;
    if (a > last) return;
    if (!isOpen(lit)) continue;
    if (a > hi || (isEquality && a < lo)) makeTrue(negation(lit), time);
    else if (isEquality ? atom.rel == Rel::Eq : a <= lo) makeTrue(lit, time);
  }
}

// A literal that was numbered late stands on this trail later than its time, and may have to stay.
void Literals::undo(size_t mark, Time now) {
  size_t kept = mark;
  for (const Lit lit : span(trail_).subspan(mark)) {
    if (since(lit) < now) {
      trail_[kept] = lit;
      ++kept;
    } else {
      truth_[lit] = 0;
      truth_[negation(lit)] = 0;
    }
  }
  trail_.resize(kept);
  seen_ = kept;
}

}  // namespace mini
