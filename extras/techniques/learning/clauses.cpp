#include "extras/techniques/learning/clauses.h"

namespace mini {

constexpr int kWatched = 2;
constexpr int kStepsPerRead = 6;
constexpr size_t kLongWatchList = 256;

Clauses::Clauses(Reasons& reasons)
    : Inferrer(reasons, "clause"), literals_(engine(), reasons.history()) {
  engine().readers().push_back(this);
}

inline bool Clauses::post(Lit lit, Ref ref) {
  if (!engine().post(literals_.atom(lit), causeWith(ref))) return false;
  literals_.catchUp();
  return true;
}

void Clauses::add(const vector<Atom>& atoms, Merit merit, int origin) {
  if (inspector_) inspector_(atoms);
  if (std::ranges::any_of(atoms, [&](Atom atom) { return engine().isTrue(atom); })) return;
  occurrences_.resize(engine().variables());
  vector<Lit> lits;
  for (const Atom atom : atoms) {
    if (merit.glue == kPermanent) ++occurrences_[atom.var];
    if (!engine().isFalse(atom)) lits.push_back(literals_.of(atom));
  }
  std::sort(lits.begin(), lits.end());
  lits.erase(std::unique(lits.begin(), lits.end()), lits.end());
  append(lits, merit, origin);
}

void Clauses::addAsserting(const vector<Atom>& atoms, int glue) {
  if (inspector_) inspector_(atoms);
  vector<Lit> lits(atoms.size());
  for (size_t i = 0; i < atoms.size(); ++i) lits[i] = literals_.of(atoms[i]);
  post(lits[0], append(lits, {glue}, kNoOrigin));
}

Clauses::Ref Clauses::append(const vector<Lit>& lits, Merit merit, int origin) {
  const Ref ref = narrow(arena_.size());
  const int size = narrow(lits.size());
  arena_.insert(arena_.end(),
                {origin, merit.glue, merit.lives, int{merit.vivified}, kWatched, size});
  arena_.insert(arena_.end(), lits.begin(), lits.end());
  if (merit.glue != kPermanent) ++derivedCount_;
  watches_.resize(literals_.count());
  if (size == 0) {
    engine().fail(causeWith(ref));
  } else if (size == 1) {
    post(lits[0], ref);
  } else {
    watches_[lits[0]].push_back({lits[1], size == 2 ? ~ref : ref});
    watches_[lits[1]].push_back({lits[0], size == 2 ? ~ref : ref});
  }
  return ref;
}

// A literal that is neither watched nor false, or null. The search resumes where the last one
// ended, or a long clause would cost quadratic time (Gent, JAIR 2013).
inline Lit* Clauses::findWatch(Ref ref, const std::int8_t* truth) {
  Lit* const lits = &arena_[ref + kHeader];
  int& resume = arena_[ref + kResume];
  const int size = arena_[ref + kSize];
  int at = resume;
  while (at < size && truth[lits[at]] < 0) ++at;
  if (at == size) {
    at = kWatched;
    while (at < resume && truth[lits[at]] < 0) ++at;
    if (at == resume) return nullptr;
  }
  resume = at;
  return &lits[at];
}

// False if the clause has no literal left to take the place of the falsified one.
inline bool Clauses::moveWatch(Ref ref, Lit falsified, Lit other) {
  Lit* const replacement = findWatch(ref, literals_.truths());
  if (replacement == nullptr) return false;
  Lit* const lits = &arena_[ref + kHeader];
  lits[0] = other;
  lits[1] = *replacement;
  *replacement = falsified;
  watches_[lits[1]].push_back({other, ref});
  return true;
}

// Each clause that watches the literal finds another watch, or else makes its last literal true.
inline bool Clauses::visit(Lit falsified) {
  const std::int8_t* const truth = literals_.truths();
  vector<Watch>& list = watches_[falsified];
  const auto end = list.end();
  auto next = list.begin();
  auto kept = next;  // the watches that stay are moved up in place
  size_t steps = list.size() + 2;
  bool consistent = true;
  while (consistent && next != end) {
    const Watch watch = *next;
    ++next;
    *kept = watch;
    ++kept;
    if (truth[watch.blocker] > 0) continue;
    if (watch.ref < 0) {
      consistent = post(watch.blocker, ~watch.ref);
      continue;
    }
    const Lit* const lits = &arena_[watch.ref + kHeader];
    const Lit other = lits[0] ^ lits[1] ^ falsified;  // whichever watch is not the false one
    std::prev(kept)->blocker = other;
    if (truth[other] > 0) continue;
    steps += kStepsPerRead;
    if (arena_[watch.ref + kGlue] > glueLimit_) {
      parked_.emplace_back(falsified, watch);
      --kept;
      continue;
    }
    if (moveWatch(watch.ref, falsified, other)) --kept;  // it is in another list now
    else consistent = post(other, watch.ref);
  }
  list.erase(kept, next);
  engine().work().add(steps);
  return consistent;
}

bool Clauses::catchUp() {
  literals_.catchUp();
  if (!literals_.hasPending()) return true;
  return tally([&] {
    bool consistent = true;
    while (consistent && literals_.hasPending())
      consistent = visit(negation(literals_.takePending()));
  });
}

void Clauses::explain(const Inference& inference, Reason& reason) {
  literals_.catchUp();
  for (const Lit lit : literalsOf(inference.cause.hint))
    if (literals_.isFalse(lit)) reason.push_back(literals_.atom(negation(lit)));
}

vector<Var> Clauses::scopeOf(Cause cause) {
  return mapped(literalsOf(cause.hint), [&](Lit lit) { return literals_.atom(lit).var; });
}

void Clauses::setMerit(Ref ref, Merit merit) {
  arena_[ref + kGlue] = merit.glue;
  arena_[ref + kLives] = merit.lives;
  arena_[ref + kVivified] = int{merit.vivified};
}

vector<Clauses::Ref> Clauses::derived() const {
  vector<Ref> refs;
  for (Ref ref = 0; ref < ssize(arena_); ref += kHeader + size(ref))
    if (merit(ref).glue > kPermanent) refs.push_back(ref);
  return refs;
}

// Copies the live clauses to a new arena, less what the root has decided.
void Clauses::compact() {
  const Literals& literals = this->literals();
  const vector<int> old = std::exchange(arena_, {});
  for (vector<Watch>& list : watches_) {
    list.clear();
    if (list.capacity() > kLongWatchList) list.shrink_to_fit();
  }
  parked_.clear();
  derivedCount_ = 0;
  engine().work().add(2 * old.size());
  vector<bool> used(literals.count() / 2);
  vector<Lit> lits;
  for (auto head = old.begin(); head != old.end(); head += kHeader + head[kSize]) {
    if (head[kGlue] == kDiscarded) continue;
    lits.assign(head + kHeader, head + kHeader + head[kSize]);
    if (std::ranges::any_of(lits, [&](Lit lit) { return literals.isTrue(lit); })) continue;
    std::erase_if(lits, [&](Lit lit) { return literals.isFalse(lit); });
    for (const Lit lit : lits) used[lit / 2] = true;
    append(lits, meritIn(&*head), head[kOrigin]);
  }
  literals_.release(std::move(used));
}

void Clauses::limitGlue(int glue) {
  const int before = std::exchange(glueLimit_, glue);
  if (glue <= before) return;
  for (const auto& [lit, watch] : parked_) watches_[lit].push_back(watch);
  engine().work().add(kStepsPerRead * parked_.size());
  parked_.clear();
}

}  // namespace mini
