// The model's clauses, restart nogoods and learnt clauses, under unit propagation with two watched literals: a clause
// is read only when one of its watches turns false, and backtracking costs nothing (Moskewicz et al., "Chaff", DAC
// 2001). Learnt clauses are ranked by their glue, the number of decision levels in them (Audemard and Simon, IJCAI
// 2009), in three tiers: the core stays, the middle stays while it is used, and the rest compete.
#pragma once

#include "engine/store.h"

namespace mini {

constexpr int kNoOrigin = -1;  // of what no constraint of the model states

struct Clauses {
  using Ref = int;  // a clause's address in the arena
  static constexpr int kDeleted = -1, kPermanent = 0, kCoreGlue = 2, kMiddleGlue = 6;

  explicit Clauses(Store& store) : store_(store) {}

  // Adds a clause at the root. Unless its glue is kPermanent, reduce() may delete it.
  void add(const vector<Atom>& atoms, int glue = kPermanent, int origin = kNoOrigin) {
    std::set<Lit> lits;
    if (any_of(atoms, [&](Atom atom) { return store_.isTrue(atom); })) return;
    for (const Atom atom : atoms)
      if (!store_.isFalse(atom)) lits.insert(store_.literal(atom));
    append({lits.begin(), lits.end()}, glue, origin);
  }

  // Adds a clause whose first atom alone is not false, and whose second became false last; makes the first true.
  void learn(const vector<Atom>& atoms, int glue) {
    vector<Lit> lits(atoms.size());
    ranges::transform(atoms, lits.begin(), [&](Atom atom) { return store_.literal(atom); });
    store_.post(atoms[0], {Cause::kClause, append(lits, glue, kNoOrigin)});
  }

  bool propagate() {
    vector<Lit>& pending = store_.literals.pending;
    bool consistent = true;
    for (size_t head = 0; consistent && head < pending.size();) consistent = visit(pending[head++] ^ 1);
    pending.clear();
    return consistent;
  }

  // At a fixpoint of the root: deletes the less useful learnt clauses.
  void reduce() {
    const bool overflowing = arena_.size() > arenaLimit_;  // then no tier is safe
    vector<std::tuple<int, int, Ref>> candidates;
    for (Ref ref = 0; ref < ssize(arena_); ref += kHeader + arena_[ref + kSize]) {
      const int glue = arena_[ref + kGlue], lives = --arena_[ref + kLives];
      if (glue == kPermanent || (!overflowing && (glue <= kCoreGlue || lives > 0))) continue;
      candidates.emplace_back(glue, arena_[ref + kSize], -ref);
    }
    ranges::sort(candidates);
    for (size_t i = candidates.size() / 3; i < candidates.size(); ++i) arena_[kGlue - get<2>(candidates[i])] = kDeleted;
    rebuild();
    capacity_ = learnt_ + (interval_ = std::min(interval_ + 100, 20'000));
    arenaLimit_ = std::max(arenaLimit_, arena_.size() * 3 / 2);
  }

  // At a fixpoint of the root: from now on, clauses of a higher glue are kept but do not propagate.
  void limitGlue(int glue) {
    if (exchange(glueLimit_, glue) != glue && learnt_ > 0) rebuild();
  }

  void markUsed(Ref ref, int glue) {
    arena_[ref + kGlue] = std::min(arena_[ref + kGlue], std::max(glue, 1));
    arena_[ref + kLives] = arena_[ref + kGlue] <= kMiddleGlue ? 3 : 2;
  }

  std::span<const Lit> literals(Ref ref) const { return std::span(arena_).subspan(ref + kHeader, arena_[ref + kSize]); }
  int origin(Ref ref) const { return arena_[ref + kOrigin]; }
  bool crowded() const { return learnt_ > capacity_ || arena_.size() > arenaLimit_; }

  uint64_t work = 0;

 private:
  enum Field { kSize, kGlue, kLives, kOrigin, kResume, kHeader };  // a clause loses a life at each reduction
  struct Watch {
    Lit blocker;  // if it is true, the clause need not be read
    Ref ref;      // complemented for a binary clause, which the blocker alone settles
  };

  Ref append(const vector<Lit>& lits, int glue, int origin, int lives = 1) {
    const Ref ref = static_cast<Ref>(arena_.size());
    arena_.insert(arena_.end(), {static_cast<int>(lits.size()), glue, lives, origin, 2});
    arena_.insert(arena_.end(), lits.begin(), lits.end());
    learnt_ += glue != kPermanent ? 1 : 0;
    watches_.resize(store_.literals.truth.size());
    if (lits.empty()) store_.fail({Cause::kClause, ref});
    else if (lits.size() == 1) imply(lits[0], ref);
    else if (glue <= glueLimit_)
      for (const int i : {0, 1}) watches_[lits[i]].push_back({lits[1 - i], lits.size() == 2 ? ~ref : ref});
    return ref;
  }

  bool imply(Lit lit, Ref ref) { return store_.post(store_.literals.atom(lit), {Cause::kClause, ref}); }

  // Each clause that watches the literal finds another watch, or else is unit and makes its last literal true.
  // The search resumes where the last one ended, or a long clause would cost quadratic time (Gent, JAIR 2013).
  bool visit(Lit falsified) {
    const std::int8_t* truth = store_.literals.truth.data();
    vector<Watch>& list = watches_[falsified];
    auto kept = list.begin(), read = kept;
    bool consistent = true;
    work += list.size() + 2;
    for (const auto end = list.end(); consistent && read != end;) {
      const Watch watch = *kept++ = *read++;
      if (truth[watch.blocker] > 0) continue;
      if (watch.ref < 0) {
        consistent = imply(watch.blocker, ~watch.ref);
        continue;
      }
      Lit* const lits = &arena_[watch.ref + kHeader];
      const Lit other = kept[-1].blocker = lits[0] ^ lits[1] ^ falsified;
      if (truth[other] > 0) continue;
      int &at = arena_[watch.ref + kResume], size = arena_[watch.ref + kSize], seen = 2;
      for (; seen < size && truth[lits[at]] < 0; ++seen) at = at + 1 == size ? 2 : at + 1;
      work += 6 + seen / 2;
      if (seen == size) {
        consistent = imply(other, watch.ref);
        continue;
      }
      lits[0] = other;
      lits[1] = exchange(lits[at], falsified);
      watches_[lits[1]].push_back(*--kept);
    }
    list.erase(kept, read);
    return consistent;
  }

  // Copies the live clauses to a new arena, less what the root has decided.
  void rebuild() {
    const vector<int> old = exchange(arena_, {});
    const vector<std::int8_t>& truth = store_.literals.truth;
    for (vector<Watch>& list : watches_) list.capacity() > 256 ? void(list = vector<Watch>()) : list.clear();
    learnt_ = 0;
    work += 2 * old.size();
    vector<bool> used(truth.size() / 2);
    vector<Lit> lits;
    for (auto head = old.begin(); head != old.end(); head += kHeader + head[kSize]) {
      lits.assign(head + kHeader, head + kHeader + head[kSize]);
      if (head[kGlue] == kDeleted || any_of(lits, [&](Lit lit) { return truth[lit] > 0; })) continue;
      std::erase_if(lits, [&](Lit lit) { return truth[lit] < 0; });
      for (const Lit lit : lits) used[lit >> 1] = true;
      append(lits, head[kGlue], head[kOrigin], head[kLives]);
    }
    for (const Lit lit : store_.literals.pending) used[lit >> 1] = true;
    store_.literals.release(used, store_.domains());
  }

  Store& store_;
  vector<int> arena_;
  vector<vector<Watch>> watches_;  // by literal
  int glueLimit_ = kNever, learnt_ = 0, capacity_ = 3000, interval_ = 2000;
  size_t arenaLimit_ = 1 << 25;
};

}  // namespace mini
