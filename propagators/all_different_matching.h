// allDifferent to arc consistency (Régin, AAAI 1994). A matching gives each variable a value of its own. In the graph
// where a matched value leads to the other values of its variable, a strongly connected component that reaches no
// free value is a Hall set: its variables use up its values, which the others lose. Components are found by Gabow's
// path-based search on bitsets, so a call costs about variables * values / 64, plus the repair of the matching.
#pragma once

#include "propagators/paced.h"

namespace mini {

struct AllDifferentMatching : PacedPropagator {
  // The domains must be listed, and their initial values lie within min..max.
  AllDifferentMatching(Engine& engine, vector<Var> scope, Value min, Value max, bool adaptive)
      : PacedPropagator(engine, "alldiff-matching", std::move(scope), adaptive), origin_(min),
        words_(wordsFor(max - min + 1)), match_(arity()), owner_(max - min + 1, -1),
        sets_((2 * arity() + kOwnSets) * words_ + 1) {}

  // A matching of the present domains is one of the past domains too, so it leads from the value to its Hall set.
  void explain(const Inference& inference, Reason& reason) override {
    const bool failure = inference.isFailure();
    const auto ownerOf = [&](int slot, Index a) { return owner_[domain(slot).value(a) - origin_]; };
    vector<int> hall = failure ? crowd_ : vector{ownerOf(inference.cause.hint, inference.atom.index)};
    std::fill_n(set(kSeen), words_, 0);
    for (size_t i = 0; i < hall.size(); ++i) {
      const Store::Past then = past(hall[i], inference);
      for (Index a = then.lo; a <= then.hi; ++a) {
        if (!then.contains(a) || testBit(set(kSeen), domain(hall[i]).value(a) - origin_)) continue;
        setBit(set(kSeen), domain(hall[i]).value(a) - origin_);
        if (!failure && ownerOf(hall[i], a) != hall[0]) hall.push_back(ownerOf(hall[i], a));
      }
    }
    for (const int slot : hall)
      for (Index a = 0; a < domain(slot).capacity; ++a)
        if (!testBit(set(kSeen), domain(slot).value(a) - origin_)) reason.push_back({scope[slot], Rel::Ne, a});
  }

 private:
  enum { kTaken, kSeen, kOpen, kHall, kOwnSets };  // kOpen: the values that lead to a free one
  static constexpr Word kNot = ~Word{0};

  Word* set(Index number) { return &sets_[number * words_]; }
  Word* values(int slot) { return set(kOwnSets + slot); }
  Word* segment(Index depth) { return set(kOwnSets + arity() + depth); }  // all values on the path up to that segment

  // The first value of the slot that is in the set, or with kNot that is not; -1 if there is none.
  int first(int slot, const Word* set, Word flip = 0) {
    for (int w = 0; w < words_; ++w)
      if (const Word found = values(slot)[w] & (set[w] ^ flip)) return *Bits{found, w};
    return -1;
  }

  bool prune() override {
    if (!repairMatching()) return fail();
    for (int w = 0; w < words_; ++w) set(kSeen)[w] = set(kOpen)[w] = ~set(kTaken)[w];
    path_.clear();
    starts_.clear();
    return all_of(slots(), [&](int slot) { return testBit(set(kSeen), match_[slot]) || visit(slot); });
  }

  bool repairMatching() {
    engine_.spend(arity() * (16 + 4 * words_));
    std::fill(set(0), segment(0), 0);
    vector<int> unmatched;
    for (const int slot : slots()) {
      domain(slot).addValuesTo(values(slot), origin_);
      if (owner_[match_[slot]] == slot && testBit(values(slot), match_[slot])) setBit(set(kTaken), match_[slot]);
      else unmatched.push_back(slot);
    }
    const auto before = unmatched.empty() ? pair<vector<int>, vector<int>>() : pair(match_, owner_);
    for (const int slot : unmatched) {
      std::fill_n(set(kSeen), words_, 0);
      crowd_.clear();
      if (augment(slot)) continue;
      std::tie(match_, owner_) = before;  // the explanations of earlier removals need a complete matching
      return false;
    }
    return true;
  }

  bool augment(int slot) {
    crowd_.push_back(slot);
    int v = first(slot, set(kTaken), kNot);
    for (int taken = 0; v < 0 && (taken = first(slot, set(kSeen), kNot)) >= 0;) {
      setBit(set(kSeen), taken);
      if (augment(owner_[taken])) v = taken;
    }
    if (v < 0) return false;
    setBit(set(kTaken), match_[slot] = v);
    owner_[v] = slot;
    return true;
  }

  bool visit(int slot) {
    const Index place = ssize(path_), depth = ssize(starts_);
    for (int w = 0; w < words_; ++w) segment(depth)[w] = depth == 0 ? 0 : segment(depth - 1)[w];
    for (Word* marks : {segment(depth), set(kSeen)}) setBit(marks, match_[slot]);
    path_.push_back(slot);
    starts_.push_back(place);
    for (int next = 0; (next = first(slot, set(kSeen), kNot)) >= 0;)
      if (!visit(owner_[next])) return false;
    for (Index top = ssize(starts_) - 1; top > 0 && first(slot, segment(top - 1)) >= 0; --top, starts_.pop_back())
      std::copy_n(segment(top), words_, segment(top - 1));  // an edge leads back, so the two are one component
    return starts_.back() != place || closeComponent(place);
  }

  // Components close after all those that they reach, so the Hall sets that concern this one are known.
  bool closeComponent(Index start) {
    const std::span<const int> members = std::span(path_).subspan(start);
    const bool open = any_of(members, [&](int slot) { return first(slot, set(kOpen)) >= 0; });
    for (const int slot : members) {
      const auto isSpare = [&](int a) { return !testBit(set(kHall), domain(slot).value(a) - origin_); };
      if (first(slot, set(kHall)) >= 0 && !filter(slot, isSpare)) return false;
    }
    for (const int slot : members) setBit(set(open ? kOpen : kHall), match_[slot]);
    path_.resize(start);
    starts_.pop_back();
    return true;
  }

  Value origin_;  // bit v of a set stands for the value origin_ + v
  int words_;
  vector<int> match_, owner_, path_, crowd_;  // after a failure, the crowd has more variables than values
  vector<Index> starts_;                      // of the path's segments, each part of one component
  vector<Word> sets_;
};

}  // namespace mini
