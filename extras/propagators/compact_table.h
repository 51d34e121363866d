// Compact-Table (Demeulenaere et al., CP 2016; stars from Verhaeghe et al., AAAI 2017). The live
// tuples are a bitset, and each value has a fixed bitset of the tuples that support it. A removal
// masks tuples out, and a value stays while its bitset meets the live one. Words that reach zero
// are set aside. It reaches arc consistency in at most values * live tuples / 64 steps.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

// Allowed tuples, and for each value the set of those that support it.
class SupportSets : public Tuples {
 public:
  explicit SupportSets(Tuples tuples);

  int words() const { return words_; }
  Index sets() const { return first_.back(); }
  Index numberOf(int slot, Index a) const { return first_[slot] + a; }

  // For kAny, the tuples with a star there.
  const Word* supports(int slot, Index a) const { return &bits_[numberOf(slot, a) * words_]; }

 private:
  int words_;
  vector<Index> first_;  // by slot: the number of the set of its first value
  vector<Word> bits_;
};

class CompactTable : public TablePropagator {
 public:
  CompactTable(Engine& engine, vector<Var> scope, const shared_ptr<SupportSets>& sets);

  bool notify(int slot) override { return domain(slot).size == seen_[slot].size || schedule(); }
  bool propagate() override;
  Index effort() const override { return 2L * arity(); }  // the rest is reported as it is done

 private:
  // A domain as the live tuples account for it.
  struct Seen {
    Index size;
    vector<Word> bits;
  };

  span<const int> activeWords() const { return span(active_).first(activeCount_); }
  bool dropTuples(int slot);
  bool keepOnly(const Word* stars, bool inverted);
  void dropValues(int slot);
  bool meetsLive(const Word* supports, int& residue);
  void remember(int slot);

  const SupportSets& sets_;
  vector<Word> live_;
  vector<Word> mask_;
  vector<int> active_;  // the numbers of the words of live_, those that are not zero first
  Index activeCount_;
  vector<int> residues_;  // by set
  vector<Seen> seen_;     // by slot
};

}  // namespace mini
