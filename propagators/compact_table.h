// Compact-Table (Demeulenaere et al., CP 2016; stars from Verhaeghe et al., AAAI 2017). The live tuples are a bitset,
// and each value has a fixed bitset of the tuples that support it. A removal masks tuples out, and a value stays
// while its bitset meets the live one. Words that reach zero are set aside. It reaches arc consistency in at most
// values * live tuples / 64 steps.
#pragma once

#include "propagators/tuples.h"

namespace mini {

class CompactTable : public Propagator {
 public:
  struct Shared {
    explicit Shared(const Tuples& tuples) : count(tuples.count()), words(wordsFor(count + 1)), first(tuples.arity + 1) {
      std::partial_sum(tuples.sizes.begin(), tuples.sizes.end(), first.begin() + 1);
      bits.resize(static_cast<std::size_t>(first.back() + tuples.arity) * words);
      for (int row = 0; row < count; ++row) {
        for (int slot = 0; slot < tuples.arity; ++slot) {
          for (const Index a : tuples.matches(row, slot)) setBit(&bits[(first[slot] + a) * words], row);
          if (tuples[row][slot] == Tuples::kAny) setBit(&bits[(first.back() + Index{slot}) * words], row);
        }
      }
    }
    const Word* supports(int slot, Index a) const { return &bits[(first[slot] + a) * words]; }
    const Word* stars(int slot) const { return &bits[(first.back() + Index{slot}) * words]; }

    int count, words;
    std::vector<int> first;  // by slot: the number of its first value, counting all slots
    std::vector<Word> bits;
  };

  CompactTable(Engine& engine, std::vector<Var> scope, std::shared_ptr<const Shared> table)
      : Propagator(engine, "compact-table", std::move(scope), table->words > 16 ? kCostly : kCheap), table_(std::move(table)),
        live_(table_->words, ~Word{0}), mask_(table_->words), active_(table_->words), activeCount_(table_->words),
        residues_(table_->first.back()) {
    live_.back() = bit(table_->count) - 1;
    std::iota(active_.begin(), active_.end(), 0);
    for (int slot = 0; slot < arity(); ++slot) last_.push_back({kNever, std::vector<Word>(domain(slot).words())});
  }

  bool notify(int slot) override { return domain(slot).size == last_[slot].size || schedule(); }

  bool propagate() override {
    int culprits = last_[0].size == kNever ? 2 : 0, culprit = -1;  // the first call must filter every slot
    for (int slot = 0; slot < arity(); ++slot) {
      if (domain(slot).size == last_[slot].size || !dropTuples(slot)) continue;
      if (activeCount_ == 0) return fail();
      culprit = ++culprits == 1 ? slot : -1;
    }
    engine_.spend(arity());
    for (int slot = 0; slot < arity() && culprits > 0; ++slot) {
      if (slot == culprit || domain(slot).fixed()) continue;
      engine_.spend(domain(slot).size);
      for (const int a : domain(slot)) {
        if (!isSupported(slot, a) && !remove(slot, a)) return false;
      }
      remember(slot);
    }
    return true;
  }

  // Cites earlier changes until they cover the tuples that would have supported the value: those already in the
  // conflict first, then the oldest.
  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    std::vector<std::tuple<Time, int, Index, bool>> changes;
    for (int slot = 0; slot < arity(); ++slot) {
      const Store::Past then = past(slot, inference);
      for (Index a = 0; a < domain(slot).capacity && then.var != inference.atom.var; ++a) {
        if (then.contains(a) && !then.fixed()) continue;
        const Atom atom = {then.var, then.contains(a) ? Rel::Eq : Rel::Ne, a};
        const Time time = engine_.since(atom);
        if (atom.rel == Rel::Ne && then.fixed() && time != kAtRoot) continue;
        changes.emplace_back(engine_.isFree(atom) ? time - inference.time : time, slot, a, atom.rel == Rel::Eq);
      }
    }
    std::ranges::sort(changes);
    std::vector<std::pair<int, Word>> uncovered;
    for (int w = 0; w < table_->words; ++w) {
      const Word all = w + 1 < table_->words ? ~Word{0} : bit(table_->count) - 1;
      uncovered.emplace_back(w, inference.isFailure() ? all : table_->supports(inference.cause.hint, inference.atom.index)[w]);
    }
    for (const auto& [rank, slot, a, assigned] : changes) {
      std::erase_if(uncovered, [](const auto& entry) { return entry.second == 0; });
      Word covered = 0;
      for (auto& [w, word] : uncovered) {
        const Word dead = assigned ? ~table_->supports(slot, a)[w] : table_->supports(slot, a)[w] & ~table_->stars(slot)[w];
        covered |= std::exchange(word, word & ~dead) & dead;
      }
      if (covered != 0) reason.push_back({scope_[slot], assigned ? Rel::Eq : Rel::Ne, a});
      engine_.spend(10 + uncovered.size());
    }
  }

 private:
  struct Snapshot {
    Index size;
    std::vector<Word> bits;
  };

  std::span<const int> active() const { return std::span(active_).first(activeCount_); }

  // Works from the removed values or the remaining ones, whichever are fewer. True if a tuple died.
  bool dropTuples(int slot) {
    const Domain& d = domain(slot);
    const bool fromRemoved = last_[slot].size - d.size < d.size;
    for (const int w : active()) mask_[w] = 0;
    for (int i = 0; i < d.words(); ++i) {
      for (const int a : Bits{fromRemoved ? last_[slot].bits[i] & ~d.bits[i] : d.bits[i], i}) {
        const Word* supports = table_->supports(slot, a);
        for (const int w : active()) mask_[w] |= supports[w];
        engine_.spend(1 + activeCount_ / 2);
      }
    }
    remember(slot);
    bool dropped = false;
    Index count = activeCount_;
    for (Index i = count - 1; i >= 0; --i) {
      const int w = active_[i];
      const Word kept = live_[w] & (fromRemoved ? ~mask_[w] | table_->stars(slot)[w] : mask_[w]);
      if (kept == live_[w] && kept != 0) continue;
      dropped = true;
      engine_.set(live_[w], kept);
      if (kept == 0) std::swap(active_[i], active_[--count]);
    }
    engine_.spend(2 * activeCount_);
    if (count != activeCount_) engine_.set(activeCount_, count);
    return dropped;
  }

  void remember(int slot) {
    if (domain(slot).size == last_[slot].size) return;
    engine_.set(last_[slot].size, domain(slot).size);
    for (int i = 0; i < domain(slot).words(); ++i) {
      if (last_[slot].bits[i] != domain(slot).bits[i]) engine_.set(last_[slot].bits[i], domain(slot).bits[i]);
    }
  }

  bool isSupported(int slot, int a) {
    const Word* supports = table_->supports(slot, a);
    int& residue = residues_[table_->first[slot] + a];
    if ((supports[residue] & live_[residue]) != 0) return true;
    const auto found = std::ranges::find_if(active(), [&](int w) { return (supports[w] & live_[w]) != 0; });
    engine_.spend(1 + (found - active().begin()) / 2);
    if (found != active().end()) residue = *found;
    return found != active().end();
  }

  std::shared_ptr<const Shared> table_;
  std::vector<Word> live_, mask_;
  std::vector<int> active_;  // the numbers of the words of live_, those that are not zero first
  Index activeCount_;
  std::vector<int> residues_;
  std::vector<Snapshot> last_;  // by slot: the domain that live_ accounts for
};

}  // namespace mini
