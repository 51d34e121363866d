// allDifferent to arc consistency (Régin, AAAI 1994). A matching gives each variable a value of its
// own. In the graph where a matched value leads to the other values of its variable, a strongly
// connected component that reaches no free value is a Hall set: its variables use up its values,
// which the others lose. Components are found by Gabow's path-based search on bitsets, so a call
// costs about variables * values / 64, plus the repair of the matching.
#pragma once

#include "extras/propagators/paced.h"
#include "model/int_set.h"

namespace mini {

class AllDifferentMatching : public PacedPropagator {
 public:
  // The domains must be listed, and their initial values lie within the range.
  AllDifferentMatching(Engine& engine, vector<Var> scope, Range values, bool adaptive);

  void explain(const Inference& inference, Reason& reason) override;

 private:
  // Sets of values. Those in kOpen lead to a free one.
  enum Set : std::uint8_t { kTaken, kSeen, kOpen, kHall, kNamedSets };

  Word* set(Index number) { return &sets_[number * words_]; }
  Word* valuesOf(int slot) { return set(kNamedSets + slot); }
  Word* segment(Index depth) { return set(kNamedSets + arity() + depth); }  // and those before it
  Value bitOf(int slot, Index a) const { return domain(slot).value(a) - origin_; }
  int firstIn(int slot, const Word* values, Word flip = 0);
  int firstOutside(int slot, const Word* values) { return firstIn(slot, values, kAllBits); }

  bool prune() override;
  bool repairMatching();
  bool augment(int slot);
  bool visit(int slot);
  bool closeComponent(Index start);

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
