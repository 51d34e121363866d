// allDifferent to arc consistency (Régin, AAAI 1994). A matching gives each variable a value of its
// own. In the graph where a matched value leads to the other values of its variable, a strongly
// connected component that reaches no free value is a Hall set: its variables use up its values,
// which the others lose. Components are found by Gabow's path-based search on bitsets, so a call
// costs about variables * values / 64, plus the repair of the matching.
#pragma once

#include "extras/globals/propagators/paced.h"
#include "extras/techniques/propagators/value_bits.h"
#include "model/int_set.h"

namespace mini {

class AllDifferentMatching : public PacedPropagator {
 public:
  // The domains must be listed, and their initial values lie within the range.
  AllDifferentMatching(Engine& engine, vector<Var> scope, Range values, bool adaptive)
      : PacedPropagator(engine, "alldiff-matching", std::move(scope), adaptive), origin_(values.lo),
        words_(wordsFor(values.size())), match_(arity()), owner_(values.size(), kNone),
        sets_((2 * arity() + kNamedSets) * words_ + 1) {}

  // The variables of a Hall set had no values outside it. A matching of the present domains is one
  // of the past domains too, so it leads from the removed value to that set.
  void explain(const Inference& inference, Reason& reason) override {
    const bool failure = inference.isFailure();
    vector<int> hall = failure ? crowd_
                               : vector{owner_[bitOf(inference.cause.hint, inference.atom.index)]};
    std::fill_n(set(kSeen), words_, 0);
    for (size_t i = 0; i < hall.size(); ++i) {
      const Past then = past(hall[i], inference);
      engine().work().add(then.hi - then.lo);
      for (Index a = then.lo; a <= then.hi; ++a) {
        const Value v = bitOf(hall[i], a);
        if (!then.contains(a) || testBit(set(kSeen), v)) continue;
        setBit(set(kSeen), v);
        if (!failure && owner_[v] != hall[0]) hall.push_back(owner_[v]);
      }
    }
    for (const int slot : hall) citeWithin(slot, set(kSeen), reason);
  }

 private:
  static constexpr int kNone = -1;
  static constexpr int kStepsPerVariable = 16;
  static constexpr int kStepsPerWord = 4;

  // Sets of values. Those in kOpen lead to a free one.
  enum Set : std::uint8_t { kTaken, kSeen, kOpen, kHall, kNamedSets };

  Word* set(Index number) { return &sets_[number * words_]; }
  Word* valuesOf(int slot) { return set(kNamedSets + slot); }
  Word* segment(Index depth) { return set(kNamedSets + arity() + depth); }  // and those before it
  Value bitOf(int slot, Index a) const { return domain(slot).value(a) - origin_; }

  // The first value of the slot that is in the set, or kNone.
  int firstIn(int slot, const Word* values, Word flip = 0) {
    for (int w = 0; w < words_; ++w) {
      const Word found = valuesOf(slot)[w] & (values[w] ^ flip);
      if (found != 0) return lowestBit(found, w);
    }
    return kNone;
  }

  int firstOutside(int slot, const Word* values) { return firstIn(slot, values, kAllBits); }

  // Says that the slot has only values of the set. Two bounds stand for all that lies beyond them.
  void citeWithin(int slot, const Word* values, Reason& reason) const {
    const auto isIn = [&](Index a) { return testBit(values, bitOf(slot, a)); };
    Index lo = 0;
    Index hi = domain(slot).capacity - 1;
    while (!isIn(lo)) ++lo;
    while (!isIn(hi)) --hi;
    reason.push_back({var(slot), Rel::Ge, lo});
    reason.push_back({var(slot), Rel::Le, hi});
    for (Index a = lo; a < hi; ++a)
      if (!isIn(a)) reason.push_back({var(slot), Rel::Ne, a});
  }

  bool prune() override {
    engine().work().add(arity() * (kStepsPerVariable + kStepsPerWord * words_));
    if (!repairMatching()) return fail();
    std::transform(set(kTaken), set(kTaken) + words_, set(kOpen), std::bit_not());
    std::copy_n(set(kOpen), words_, set(kSeen));
    path_.clear();
    starts_.clear();
    return all_of(slots(),
                  [&](int slot) { return testBit(set(kSeen), match_[slot]) || visit(slot); });
  }

  bool repairMatching() {
    std::fill(set(0), segment(0), 0);
    vector<int> unmatched;
    for (const int slot : slots()) {
      addValuesTo(valuesOf(slot), domain(slot), origin_);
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
  bool augment(int slot) {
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

  bool visit(int slot) {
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
    for (Index top = ssize(starts_) - 1; top > 0 && firstIn(slot, segment(top - 1)) != kNone;
         --top) {
      std::copy_n(segment(top), words_, segment(top - 1));
      starts_.pop_back();
    }
    return starts_.back() != place || closeComponent(place);
  }

  // Components close after all those that they reach, so the Hall sets that concern this one are
  // known.
  bool closeComponent(Index start) {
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

  Value origin_;  // bit v of a set stands for the value origin_ + v
  int words_;
  vector<int> match_;     // by slot
  vector<int> owner_;     // by value
  vector<int> crowd_;     // after a failure: slots that have fewer values than they are many
  vector<int> path_;      // the slots whose components are still open
  vector<Index> starts_;  // of the path's segments, each part of one component
  vector<Word> sets_;
};

}  // namespace mini
