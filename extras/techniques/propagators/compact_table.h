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
  explicit SupportSets(Tuples tuples)
      : Tuples(std::move(tuples)), first_(arity() + 1, 1), stars_(arity()) {
    makeAllowed();
    words_ = wordsFor(count() + 1);
    for (int slot = 0; slot < arity(); ++slot) first_[slot + 1] = first_[slot] + capacity(slot) + 1;
    bits_.resize(sets() * words_);
    for (int row = 0; row < count(); ++row) {
      for (int slot = 0; slot < arity(); ++slot) {
        for (const int a : matches(row, slot)) setBit(&bits_[numberOf(slot, a) * words_], row);
        if ((*this)[row][slot] != kAny) continue;
        setBit(&bits_[numberOf(slot, kAny) * words_], row);
        ++stars_[slot];
      }
    }
  }

  int words() const { return words_; }
  bool hasStar(int slot) const { return stars_[slot] > 0; }
  Index sets() const { return first_.back(); }
  Index numberOf(int slot, Index a) const { return first_[slot] + a; }

  // For kAny, the tuples with a star there.
  const Word* supports(int slot, Index a) const { return &bits_[numberOf(slot, a) * words_]; }

 private:
  int words_;
  vector<Index> first_;  // by slot: the number of the set of its first value
  vector<int> stars_;    // by slot: how many
  vector<Word> bits_;
};

class CompactTable : public TablePropagator {
 public:
  CompactTable(Engine& engine, vector<Var> scope, const shared_ptr<SupportSets>& sets)
      : TablePropagator(engine, "compact-table", std::move(scope), sets), sets_(*sets),
        live_(sets->words(), kAllBits), mask_(sets->words()), active_(numbersBelow(sets->words())),
        activeCount_(sets->words()), residues_(sets->sets()) {
    live_.back() = bit(sets->count()) - 1;
    for (const int slot : slots()) seen_.push_back({kUnseen, vector<Word>(domain(slot).words())});
  }

  bool notify(int slot) override { return domain(slot).size == seen_[slot].size || schedule(); }

  // A slot that alone killed tuples has lost no support, except on the first call.
  bool propagate() override {
    const bool isFirstCall = seen_[0].size == kUnseen;
    int killers = 0;
    int killer = -1;
    for (const int slot : slots()) {
      if (domain(slot).size == seen_[slot].size) continue;
      if (!dropTuples(slot)) continue;
      if (activeCount_ == 0) return wipeOut();
      ++killers;
      killer = slot;
    }
    if (killers == 0 && !isFirstCall) return true;
    if (killers > 1 || isFirstCall) killer = -1;
    for (const int slot : slots())
      if (slot != killer && !domain(slot).fixed() && !hasLiveStar(slot)) dropValues(slot);
    return true;
  }

  Index effort() const override { return 2L * arity(); }  // the rest is reported as it is done

 private:
  static constexpr Index kUnseen = INT32_MAX;

  // A domain as the live tuples account for it.
  struct Seen {
    Index size;
    vector<Word> bits;
  };

  span<const int> activeWords() const { return span(active_).first(activeCount_); }

  // Works from the removed values or the remaining ones, whichever are fewer. True if a tuple died.
  bool dropTuples(int slot) {
    const Domain& d = domain(slot);
    const Index removed = seen_[slot].size - d.size;
    const bool fromRemoved = removed < d.size;
    const span<const int> words = activeWords();
    for (const int w : words) mask_[w] = 0;
    for (int i = 0; i < d.words(); ++i) {
      for (const int a : Bits(fromRemoved ? seen_[slot].bits[i] & ~d.bits[i] : d.bits[i], i)) {
        const Word* supports = sets_.supports(slot, a);
        for (const int w : words) mask_[w] |= supports[w];
      }
    }
    engine().work().add((activeCount_ + 2) * (Work::kPerCall + std::min(removed, d.size)) / 2);
    remember(slot);
    return keepOnly(sets_.supports(slot, Tuples::kAny), fromRemoved);
  }

  // Keeps the tuples in the mask or, if it is inverted, the starred ones and those outside it.
  bool keepOnly(const Word* stars, bool inverted) {
    bool changed = false;
    Index count = activeCount_;
    for (Index i = count - 1; i >= 0; --i) {
      const int w = active_[i];
      const Word kept = live_[w] & (inverted ? ~mask_[w] | stars[w] : mask_[w]);
      if (kept == live_[w] && kept != 0) continue;
      changed = true;
      engine().set(live_[w], kept);
      if (kept != 0) continue;
      --count;
      std::swap(active_[i], active_[count]);
    }
    if (count != activeCount_) engine().set(activeCount_, count);
    return changed;
  }

  // Such a tuple supports every value.
  bool hasLiveStar(int slot) {
    if (!sets_.hasStar(slot)) return false;
    int& residue = residues_[sets_.numberOf(slot, Tuples::kAny)];
    return meetsLive(sets_.supports(slot, Tuples::kAny), residue);
  }

  void dropValues(int slot) {
    engine().work().add(2 * domain(slot).size);
    const Word* first = sets_.supports(slot, 0);
    const Index words = sets_.words();
    int* residues = &residues_[sets_.numberOf(slot, 0)];
    filter(slot, [&](int a) { return meetsLive(first + a * words, residues[a]); });
    if (domain(slot).size != seen_[slot].size) remember(slot);
  }

  bool meetsLive(const Word* supports, int& residue) {
    if ((supports[residue] & live_[residue]) != 0) return true;
    engine().work().add(activeCount_ / 4);
    for (const int w : activeWords()) {
      if ((supports[w] & live_[w]) == 0) continue;
      residue = w;
      return true;
    }
    return false;
  }

  void remember(int slot) {
    const Domain& d = domain(slot);
    Seen& seen = seen_[slot];
    engine().set(seen.size, d.size);
    for (size_t i = 0; i < seen.bits.size(); ++i)
      if (seen.bits[i] != d.bits[i]) engine().set(seen.bits[i], d.bits[i]);
  }

  const SupportSets& sets_;
  vector<Word> live_;
  vector<Word> mask_;
  vector<int> active_;  // the numbers of the words of live_, those that are not zero first
  Index activeCount_;
  vector<int> residues_;  // by set
  vector<Seen> seen_;     // by slot
};

}  // namespace mini
