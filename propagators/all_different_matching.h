// allDifferent to arc consistency (Régin, AAAI 1994). A matching gives each variable a value of its own. In the graph
// where a matched value leads to the other values of its variable, a strongly connected component that reaches no
// free value is a Hall set: its variables use up its values, which the others lose. Components are found by Gabow's
// path-based search on bitsets, so a call costs about variables * values / 64, plus the repair of the matching.
#pragma once

#include "propagators/pacer.h"

namespace mini {

class AllDifferentMatching : public Propagator {
 public:
  // The domains must be listed, and lie within min..max. An adaptive one runs less often while it prunes nothing.
  AllDifferentMatching(Engine& engine, std::vector<Var> scope, Value min, Value max, bool adaptive)
      : Propagator(engine, "alldiff-matching", std::move(scope), kCostly), origin_(min), words_(wordsFor(max - min + 1)),
        pacer_(adaptive), match_(arity(), -1), owner_(max - min + 1, -1), sets_((2 * arity() + kOwnSets) * words_ + 1) {}

  bool propagate() override { return pacer_.run(engine_, [&] { return repairMatching() && pruneHallSets(); }); }

  // A matching of the present domains is one of the past domains too, so it leads from the value to its Hall set.
  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    std::vector<int> hall = crowd_;
    if (!inference.isFailure()) hall = {owner_[engine_.domain(inference.atom.var).value(inference.atom.index) - origin_]};
    std::set<Value> values;
    for (std::size_t i = 0; i < hall.size(); ++i) {
      const Store::Past then = past(hall[i], inference);
      for (Index a = then.lo; a <= then.hi; ++a) {
        const Value v = domain(hall[i]).value(a);
        const bool isNew = then.contains(a) && values.insert(v).second;
        if (isNew && !inference.isFailure() && owner_[v - origin_] != hall[0]) hall.push_back(owner_[v - origin_]);
      }
    }
    for (const int slot : hall) {
      const Atom lower = engine_.atLeast(scope_[slot], *values.begin()), upper = engine_.atMost(scope_[slot], *values.rbegin());
      reason.insert(reason.end(), {lower, upper});
      for (Index a = lower.index; a <= upper.index; ++a) {
        if (!values.contains(domain(slot).value(a))) reason.push_back({scope_[slot], Rel::Ne, a});
      }
    }
  }

 private:
  enum { kFree, kSeen, kOpen, kHall, kOwnSets };  // kOpen: values that lead to a free one

  Word* set(int number) { return &sets_[static_cast<std::size_t>(number) * words_]; }
  Word* values(int slot) { return set(kOwnSets + slot); }
  Word* segment(int depth) { return set(kOwnSets + arity() + depth); }  // all values on the path up to that segment

  // The first value of the slot that is in the set, or, with `flip` all ones, that is not; -1 if there is none.
  int first(int slot, const Word* set, Word flip = 0) {
    for (int w = 0; w < words_; ++w) {
      if (const Word found = values(slot)[w] & (set[w] ^ flip)) return *Bits{found, w};
    }
    return -1;
  }

  bool repairMatching() {
    const std::vector<int>& before = backup_ = match_;
    engine_.spend(std::uint64_t{10} * arity() * words_);
    std::fill(set(kFree), segment(0), 0);
    std::fill(set(kFree), set(kSeen), ~Word{0});
    for (int slot = 0; slot < arity(); ++slot) {
      domain(slot).addValuesTo(values(slot), origin_);
      if (match_[slot] >= 0 && testBit(values(slot), match_[slot])) clearBit(set(kFree), match_[slot]);
      else match_[slot] = -1;
    }
    for (int slot = 0; slot < arity(); ++slot) {
      if (match_[slot] >= 0) continue;
      std::fill_n(set(kSeen), words_, 0);
      crowd_.clear();
      if (augment(slot)) continue;
      match_ = before;  // explanations of earlier removals need a complete matching
      for (int other = 0; other < arity() && match_[0] >= 0; ++other) owner_[match_[other]] = other;
      return fail();
    }
    return true;
  }

  bool augment(int slot) {
    crowd_.push_back(slot);
    int v = first(slot, set(kFree));
    while (v < 0) {
      const int taken = first(slot, set(kSeen), ~Word{0});
      if (taken < 0) return false;
      setBit(set(kSeen), taken);
      if (augment(owner_[taken])) v = taken;
    }
    clearBit(set(kFree), match_[slot] = v);
    owner_[v] = slot;
    return true;
  }

  bool pruneHallSets() {
    std::copy_n(set(kFree), words_, set(kSeen));
    std::copy_n(set(kFree), words_, set(kOpen));
    path_.clear();
    starts_.clear();
    for (int slot = 0; slot < arity(); ++slot) {
      if (!testBit(set(kSeen), match_[slot]) && !visit(slot)) return false;
    }
    return true;
  }

  bool visit(int slot) {
    const int place = static_cast<int>(path_.size()), depth = static_cast<int>(starts_.size());
    for (int w = 0; w < words_; ++w) segment(depth)[w] = depth == 0 ? 0 : segment(depth - 1)[w];
    setBit(segment(depth), match_[slot]);
    setBit(set(kSeen), match_[slot]);
    path_.push_back(slot);
    starts_.push_back(place);
    for (int next = 0; (next = first(slot, set(kSeen), ~Word{0})) >= 0;) {
      if (!visit(owner_[next])) return false;
    }
    for (int top = static_cast<int>(starts_.size()) - 1; top > 0 && first(slot, segment(top - 1)) >= 0; --top) {
      std::copy_n(segment(top), words_, segment(top - 1));  // an edge leads back, so the two are one component
      starts_.pop_back();
    }
    return starts_.back() != place || closeComponent(place);
  }

  // Components close after all those that they reach, so the Hall sets that concern this one are known.
  bool closeComponent(int start) {
    const std::span<const int> members = std::span(path_).subspan(start);
    const bool open = std::ranges::any_of(members, [&](int slot) { return first(slot, set(kOpen)) >= 0; });
    for (const int slot : members) {
      for (int v = 0; (v = first(slot, set(kHall))) >= 0; clearBit(values(slot), v)) {
        if (!remove(slot, domain(slot).find(origin_ + v))) return false;
      }
    }
    for (const int slot : members) setBit(set(open ? kOpen : kHall), match_[slot]);
    path_.resize(start);
    starts_.pop_back();
    return true;
  }

  Value origin_;  // bit v of a set stands for the value origin_ + v
  int words_;
  Pacer pacer_;
  std::vector<int> match_, owner_, backup_;
  std::vector<Word> sets_;
  std::vector<int> path_, starts_;
  std::vector<int> crowd_;  // after a failure: more variables than they have values
};

}  // namespace mini
