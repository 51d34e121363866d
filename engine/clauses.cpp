// Unit propagation with two watched literals: a clause is read only when one of its two watches turns false, and
// backtracking costs nothing (Moskewicz et al., "Chaff", DAC 2001). Learnt clauses are ranked by their glue, the
// number of decision levels in them (Audemard and Simon, IJCAI 2009), in three tiers: the core stays, the middle
// stays while it is used, and the rest compete.
#include "engine/clauses.h"

#include <utility>

namespace mini {
namespace {
constexpr int kCoreGlue = 2, kMiddleGlue = 6, kDeleted = -1;
}

void Clauses::add(const std::vector<Atom>& atoms, int glue, int origin) {
  if (std::ranges::any_of(atoms, [&](Atom atom) { return store_.isTrue(atom); })) return;
  std::vector<Lit> lits;
  for (const Atom atom : atoms) {
    if (!store_.isFalse(atom)) lits.push_back(store_.literal(atom));
  }
  std::ranges::sort(lits);
  lits.erase(std::unique(lits.begin(), lits.end()), lits.end());
  const Cause cause = {Cause::kClause, append(lits, glue, origin)};
  if (lits.empty()) store_.fail(cause);
  if (lits.size() == 1) store_.post(store_.literals.atom(lits[0]), cause);
}

bool Clauses::learn(const std::vector<Atom>& atoms, int glue) {
  std::vector<Lit> lits;
  lits.reserve(atoms.size());
  for (const Atom atom : atoms) lits.push_back(store_.literal(atom));
  return store_.post(atoms[0], {Cause::kClause, append(lits, glue, kNoOrigin)});
}

Clauses::Ref Clauses::append(std::span<const Lit> lits, int glue, int origin) {
  const Ref ref = static_cast<Ref>(arena_.size());
  arena_.insert(arena_.end(), {static_cast<int>(lits.size()), glue, 1, origin});
  arena_.insert(arena_.end(), lits.begin(), lits.end());
  learnt_ += glue != kPermanent ? 1 : 0;
  watches_.resize(store_.literals.truth.size());
  attach(ref);
  return ref;
}

void Clauses::attach(Ref ref) {
  const auto lits = literals(ref);
  if (lits.size() < 2 || arena_[ref + kGlue] > glueLimit_) return;
  watches_[lits[0]].push_back({lits[1], lits.size() == 2 ? ~ref : ref});
  watches_[lits[1]].push_back({lits[0], lits.size() == 2 ? ~ref : ref});
}

void Clauses::markUsed(Ref ref, int glue) {
  int& old = arena_[ref + kGlue];
  old = std::min(old, std::max(glue, 1));
  arena_[ref + kUsed] = old <= kMiddleGlue ? 3 : 2;  // one more than the reductions that it survives for sure
}

bool Clauses::propagate() {
  std::vector<Lit>& pending = store_.literals.pending;
  bool consistent = true;
  std::size_t head = 0;
  while (consistent && head < pending.size()) consistent = visit(pending[head++] ^ 1);
  pending.clear();
  return consistent;
}

// Each clause that watches the literal finds another watch, or else is unit and makes its last literal true.
bool Clauses::visit(Lit falsified) {
  const std::int8_t* truth = store_.literals.truth.data();
  std::vector<Watch>& list = watches_[falsified];
  auto kept = list.begin(), read = list.begin();
  const auto end = list.end();
  bool consistent = true;
  visits += list.size() + 1;
  while (consistent && read != end) {
    const Watch watch = *kept++ = *read++;
    if (truth[watch.blocker] > 0) continue;
    if (watch.ref < 0) {
      consistent = store_.post(store_.literals.atom(watch.blocker), {Cause::kClause, ~watch.ref});
      continue;
    }
    Lit* lits = &arena_[watch.ref + kHeader];
    const Lit other = kept[-1].blocker = lits[0] ^ lits[1] ^ falsified;
    if (truth[other] > 0) continue;
    Lit* const last = lits + arena_[watch.ref + kSize];
    Lit* open = lits + 2;
    while (open != last && truth[*open] < 0) ++open;
    visits += 4 + (open - lits) / 2;
    if (open == last) {
      consistent = store_.post(store_.literals.atom(other), {Cause::kClause, watch.ref});
      continue;
    }
    lits[0] = other;
    lits[1] = std::exchange(*open, falsified);
    watches_[lits[1]].push_back({other, watch.ref});
    --kept;
  }
  list.erase(kept, read);
  return consistent;
}

void Clauses::reduce() {
  const bool overflowing = arena_.size() > arenaLimit_;
  std::vector<Ref> candidates;
  for (Ref ref = 0; ref < std::ssize(arena_); ref = next(ref)) {
    int& used = arena_[ref + kUsed];
    used = std::max(used - 1, 0);
    if (arena_[ref + kGlue] > (overflowing ? kPermanent : kCoreGlue) && (used == 0 || overflowing)) {
      candidates.push_back(ref);
    }
  }
  std::ranges::sort(candidates, {}, [&](Ref r) { return std::tuple(arena_[r + kGlue], arena_[r + kSize], -r); });
  for (std::size_t i = candidates.size() / 3; i < candidates.size(); ++i) arena_[candidates[i] + kGlue] = kDeleted;
  rebuild();
  capacity_ = learnt_ + 2000 + std::min<std::size_t>(100 * ++reductions_, 20'000);
  arenaLimit_ = std::max(arenaLimit_, arena_.size() * 3 / 2);
}

void Clauses::limitGlue(int glue) {
  if (std::exchange(glueLimit_, glue) != glue && learnt_ > 0) rebuild();
}

// Copies the live clauses to a new arena, less what the root has decided.
void Clauses::rebuild() {
  const std::vector<int> old = std::exchange(arena_, {});
  const std::vector<std::int8_t>& truth = store_.literals.truth;
  for (std::vector<Watch>& list : watches_) {
    list.clear();
    if (list.capacity() > 256) list.shrink_to_fit();
  }
  learnt_ = 0;
  visits += old.size();
  std::vector<bool> used(truth.size() / 2);
  std::vector<Lit> lits;
  for (Ref ref = 0; ref < std::ssize(old); ref += kHeader + old[ref + kSize]) {
    lits.assign(old.begin() + ref + kHeader, old.begin() + ref + kHeader + old[ref + kSize]);
    if (old[ref + kGlue] == kDeleted || std::ranges::any_of(lits, [&](Lit lit) { return truth[lit] > 0; })) continue;
    std::erase_if(lits, [&](Lit lit) { return truth[lit] < 0; });
    for (const Lit lit : lits) used[lit >> 1] = true;
    const Ref copy = append(lits, old[ref + kGlue], old[ref + kOrigin]);
    arena_[copy + kUsed] = old[ref + kUsed];
    if (lits.empty()) store_.fail({Cause::kClause, copy});  // only a clause that was not propagating gets this short
    if (lits.size() == 1) store_.post(store_.literals.atom(lits[0]), {Cause::kClause, copy});
  }
  for (const Lit lit : store_.literals.pending) used[lit >> 1] = true;
  store_.releaseLiterals(used);
}

}  // namespace mini
