// Compact-Table (Demeulenaere et al., CP 2016; stars from Verhaeghe et al., AAAI 2017). The live tuples are a bitset,
// and each value has a fixed bitset of the tuples that support it. A removal masks tuples out, and a value stays
// while its bitset meets the live one. Words that reach zero are set aside. It reaches arc consistency in at most
// values * live tuples / 64 steps.
#pragma once

#include "propagators/table.h"

namespace mini {

struct SupportSets : Tuples {
  explicit SupportSets(Tuples tuples) : Tuples(std::move(tuples)), words(wordsFor(count() + 1)), first(arity + 1, 1) {
    for (int slot = 0; slot < arity; ++slot) first[slot + 1] = first[slot] + sizes[slot] + 1;
    bits.resize(first.back() * words);
    for (int row = 0, rows = count(); row < rows; ++row) {
      for (int slot = 0; slot < arity; ++slot) {
        setBit(supports(slot, (*this)[row][slot]), row);
        for (const int a : matches(row, slot)) setBit(supports(slot, a), row);
      }
    }
  }
  Word* supports(int slot, Index a) { return &bits[(first[slot] + a) * words]; }  // for kAny, the starred tuples

  int words;
  vector<Index> first;  // by slot: the number of the set of its first value
  vector<Word> bits;
};

struct CompactTable : TablePropagator<SupportSets> {
  CompactTable(Engine& engine, vector<Var> scope, const shared_ptr<Shared>& table)
      : TablePropagator(engine, "compact-table", std::move(scope), table), live_(table_->words, ~Word{0}), mask_(live_),
        active_(map(iota(table_->words))), residues_(table_->first.back()), activeCount_(table_->words) {
    live_.back() = bit(table_->count()) - 1;
    for (const int slot : slots()) last_.emplace_back(kNever, domain(slot).words());
  }

  bool notify(int slot) override { return domain(slot).size == last_[slot].first || schedule(); }

  // A slot that alone killed tuples has lost no support, except on the first call.
  bool propagate() override {
    int culprits = last_[0].first == kNever ? 2 : 0, culprit = -1;
    for (int slot = 0; slot < arity() && activeCount_ > 0; ++slot)
      if (domain(slot).size != last_[slot].first && dropTuples(slot)) culprit = ++culprits == 1 ? slot : -1;
    if (activeCount_ == 0) return wipeOut();
    engine_.spend(2 * arity());
    for (int slot = 0; slot < arity() && culprits > 0; ++slot) {
      if (slot == culprit || domain(slot).fixed()) continue;
      engine_.spend(2 * domain(slot).size);
      const Word* sets = table_->supports(slot, 0);
      int* residues = &residues_[table_->first[slot]];
      filter(slot, [&, words = live_.size()](int a) { return meetsLive(sets + a * words, residues[a]); });
      if (domain(slot).size != last_[slot].first) remember(slot);
    }
    return true;
  }

 private:
  std::span<const int> active() const { return std::span(active_).first(activeCount_); }

  // Works from the removed values or the remaining ones, whichever are fewer. True if a tuple died.
  bool dropTuples(int slot) {
    const Domain& d = domain(slot);
    const bool fromRemoved = last_[slot].first - d.size < d.size;
    const std::span<const int> words = active();
    for (const int w : words) mask_[w] = 0;
    for (int i = 0; i < d.words(); ++i)
      for (const int a : Bits{fromRemoved ? last_[slot].second[i] & ~d.bits[i] : d.bits[i], i})
        for (const Word* supports = table_->supports(slot, a); const int w : words) mask_[w] |= supports[w];
    engine_.spend((activeCount_ + 2) * (5 + std::min(last_[slot].first - d.size, d.size)) / 2);
    remember(slot);
    bool dropped = false;
    Index count = activeCount_;
    const Word* stars = table_->supports(slot, Tuples::kAny);
    for (Index i = count - 1; i >= 0; --i) {
      const int w = active_[i];
      const Word kept = live_[w] & (fromRemoved ? ~mask_[w] | stars[w] : mask_[w]);
      if (kept == 0) std::swap(active_[i], active_[--count]);
      if (kept != live_[w]) engine_.set(live_[w], kept), dropped = true;
    }
    if (count != activeCount_) engine_.set(activeCount_, count);
    return dropped;
  }

  void remember(int slot) {
    auto& [size, bits] = last_[slot];
    engine_.set(size, domain(slot).size);
    for (size_t i = 0; i < bits.size(); ++i)
      if (bits[i] != domain(slot).bits[i]) engine_.set(bits[i], domain(slot).bits[i]);
  }

  bool meetsLive(const Word* supports, int& residue) {
    if ((supports[residue] & live_[residue]) != 0) return true;
    engine_.spend(activeCount_ / 4);
    for (const int w : active())
      if ((supports[w] & live_[w]) != 0) return (residue = w) >= 0;
    return false;
  }

  vector<Word> live_, mask_;
  vector<int> active_, residues_;  // active_ numbers the words of live_, those that are not zero first
  Index activeCount_;
  vector<pair<Index, vector<Word>>> last_;  // by slot: the size and bits that live_ accounts for
};

}  // namespace mini
