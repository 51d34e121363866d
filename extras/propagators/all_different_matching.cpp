#include "extras/propagators/all_different_matching.h"

namespace mini {

constexpr int kNone = -1;
constexpr int kStepsPerVariable = 16;
constexpr int kStepsPerWord = 4;

AllDifferentMatching::AllDifferentMatching(Engine& engine, vector<Var> scope, Range values,
                                           bool adaptive)
    : PacedPropagator(engine, "alldiff-matching", std::move(scope), adaptive), origin_(values.lo),
      words_(wordsFor(values.size())), match_(arity()), owner_(values.size(), kNone),
      sets_((2 * arity() + kNamedSets) * words_ + 1) {}

// The first value of the slot that is in the set, or kNone.
inline int AllDifferentMatching::firstIn(int slot, const Word* values, Word flip) {
  for (int w = 0; w < words_; ++w) {
    const Word found = valuesOf(slot)[w] & (values[w] ^ flip);
    if (found != 0) return lowestBit(found, w);
  }
  return kNone;
}

bool AllDifferentMatching::prune() {
  engine().work().add(arity() * (kStepsPerVariable + kStepsPerWord * words_));
  if (!repairMatching()) return fail();
  std::transform(set(kTaken), set(kTaken) + words_, set(kOpen), std::bit_not());
  std::copy_n(set(kOpen), words_, set(kSeen));
  path_.clear();
  starts_.clear();
  return all_of(slots(),
                [&](int slot) { return testBit(set(kSeen), match_[slot]) || visit(slot); });
}

bool AllDifferentMatching::repairMatching() {
  std::fill(set(0), segment(0), 0);
  vector<int> unmatched;
  for (const int slot : slots()) {
    domain(slot).addValuesTo(valuesOf(slot), origin_);
    const int v = match_[slot];
    if (owner_[v] == slot && testBit(valuesOf(slot), v)) setBit(set(kTaken), v);
    else unmatched.push_back(slot);
  }
  if (unmatched.empty()) return true;
  const vector<int> oldMatch = match_;
  const vector<int> oldOwner = owner_;
  for (const int slot : unmatched) {
    std::fill_n(set(kSeen), words_, 0);
    crowd_.clear();
    if (augment(slot)) continue;
    match_ = oldMatch;  // the explanations of earlier removals need a complete matching
    owner_ = oldOwner;
    return false;
  }
  return true;
}

// Gives the slot a free value, or one whose owner can be given another.
bool AllDifferentMatching::augment(int slot) {
  crowd_.push_back(slot);
  int v = firstOutside(slot, set(kTaken));
  while (v == kNone) {
    const int taken = firstOutside(slot, set(kSeen));
    if (taken == kNone) return false;
    setBit(set(kSeen), taken);
    if (augment(owner_[taken])) v = taken;
  }
  setBit(set(kTaken), v);
  match_[slot] = v;
  owner_[v] = slot;
  return true;
}

bool AllDifferentMatching::visit(int slot) {
  const Index place = ssize(path_);
  const Index depth = ssize(starts_);
  for (int w = 0; w < words_; ++w) segment(depth)[w] = depth == 0 ? 0 : segment(depth - 1)[w];
  setBit(segment(depth), match_[slot]);
  setBit(set(kSeen), match_[slot]);
  path_.push_back(slot);
  starts_.push_back(place);
  for (int v = firstOutside(slot, set(kSeen)); v != kNone; v = firstOutside(slot, set(kSeen)))
    if (!visit(owner_[v])) return false;
  // While an edge leads back to an earlier segment, the last two are one component.
  for (Index top = ssize(starts_) - 1; top > 0 && firstIn(slot, segment(top - 1)) != kNone; --top) {
    std::copy_n(segment(top), words_, segment(top - 1));
    starts_.pop_back();
  }
  return starts_.back() != place || closeComponent(place);
}

// Components close after all those that they reach, so the Hall sets that concern this one are
// known.
bool AllDifferentMatching::closeComponent(Index start) {
  const span<const int> members = span(path_).subspan(start);
  const bool open = any_of(members, [&](int slot) { return firstIn(slot, set(kOpen)) != kNone; });
  for (const int slot : members) {
    if (firstIn(slot, set(kHall)) == kNone) continue;
    if (!filter(slot, [&](int a) { return !testBit(set(kHall), bitOf(slot, a)); })) return false;
  }
  for (const int slot : members) setBit(set(open ? kOpen : kHall), match_[slot]);
  path_.resize(start);
  starts_.pop_back();
  return true;
}

// The variables of a Hall set had no values outside it. A matching of the present domains is one of
// the past domains too, so it leads from the removed value to that set.
void AllDifferentMatching::explain(const Inference& inference, Reason& reason) {
  const bool failure = inference.isFailure();
  vector<int> hall = failure ? crowd_
                             : vector{owner_[bitOf(inference.cause.hint, inference.atom.index)]};
  std::fill_n(set(kSeen), words_, 0);
  for (size_t i = 0; i < hall.size(); ++i) {
    const Past then = past(hall[i], inference);
    for (Index a = then.lo; a <= then.hi; ++a) {
      const Value v = bitOf(hall[i], a);
      if (!then.contains(a) || testBit(set(kSeen), v)) continue;
      setBit(set(kSeen), v);
      if (!failure && owner_[v] != hall[0]) hall.push_back(owner_[v]);
    }
  }
  for (const int slot : hall)
    for (Index a = 0; a < domain(slot).capacity; ++a)
      if (!testBit(set(kSeen), bitOf(slot, a))) reason.push_back({var(slot), Rel::Ne, a});
}

}  // namespace mini
