// AC3bit+rm, word-parallel arc consistency for binary tables (Lecoutre and Vion, 2008). Each value has a bitset of
// its supports, so one AND checks 64 pairs, and its residue is the word where a support was last found. A revision
// costs at worst d * d / 64 for domains of size d.
#pragma once

#include "propagators/table.h"

namespace mini {

struct Ac3bit : Propagator {
  struct Shared {
    explicit Shared(const Tuples& tuples) : words{wordsFor(tuples.sizes[1]), wordsFor(tuples.sizes[0])} {
      for (const int slot : {0, 1}) {
        bits[slot].resize(tuples.sizes[slot] * words[slot]);
        for (int row = 0; row < tuples.count(); ++row)
          for (const int a : tuples.matches(row, slot))
            for (const int b : tuples.matches(row, 1 - slot)) setBit(supports(slot, a), b);
        for (int a = 0; a < tuples.sizes[slot]; ++a) {
          int listed = 0;
          for (int w = 0; w < words[slot]; ++w) listed += std::popcount(supports(slot, a)[w]);
          conflicts[slot] = std::max(conflicts[slot], tuples.allowed ? tuples.sizes[1 - slot] - listed : listed);
        }
        for (Word& word : bits[slot]) word = tuples.allowed ? word : ~word;
      }
    }
    Word* supports(int slot, Index a) { return &bits[slot][a * words[slot]]; }

    std::array<Index, 2> words;
    std::array<int, 2> conflicts = {};  // by slot: the most that any of its values has
    std::array<vector<Word>, 2> bits;
  };

  Ac3bit(Engine& engine, vector<Var> scope, shared_ptr<Shared> table)
      : Propagator(engine, "ac3bit", std::move(scope)), table_(std::move(table)), conflicts_(table_->conflicts) {
    for (const int slot : {0, 1}) residues_[slot].resize(table_->words[slot] > 1 ? domain(slot).capacity : 0);
  }

  // While a domain has more values than any value of the other conflicts with, nothing can lose its support.
  Event events(int slot) const override { return conflicts_[1 - slot] <= 1 ? kFixed : kAnyChange; }
  bool notify(int slot) override { return domain(slot).size > conflicts_[1 - slot] || revise(1 - slot); }
  bool propagate() override { return revise(0) && revise(1); }

  // The removal of each support or, where that is longer, the other variable's value.
  void explain(const Inference& inference, Reason& reason) override {
    const int slot = inference.cause.hint;
    const Store::Past other = past(1 - slot, inference);
    const Word* supports = table_->supports(slot, inference.atom.index);
    const size_t before = reason.size();
    for (const int b : Bits{supports[0], 0, table_->words[slot] - 1, supports}) {
      if (b < domain(1 - slot).capacity) reason.push_back({other.var, Rel::Ne, b});
      if (!other.fixed() || reason.size() <= before + 2) continue;
      reason.resize(before);
      return other.describe(reason);
    }
  }

 private:
  // If the other domain is one word or few values, its values strike off what they support, usually all at once.
  bool revise(int slot) {
    const Domain &own = domain(slot), &other = domain(1 - slot);
    engine_.spend(4 + std::min(own.size, other.size));
    if (!residues_[slot].empty() && other.size * own.words() > own.size)
      return filter(slot, [&](int a) { return isSupported(table_->supports(slot, a), residues_[slot][a], other); });
    for (Index w = own.lo >> 6; w <= own.hi >> 6; ++w) {
      Word lost = own.bits[w];
      for (Bits b = other.indices(); lost != 0 && b != Bits::end(); ++b) lost &= ~table_->supports(1 - slot, *b)[w];
      if (!remove(slot, w, lost)) return false;
    }
    return true;
  }

  static bool isSupported(const Word* supports, int& w, const Domain& other) {
    if ((supports[w] & other.bits[w]) != 0) return true;
    for (w = static_cast<int>(other.lo >> 6); w < other.hi >> 6 && (supports[w] & other.bits[w]) == 0;) ++w;
    return (supports[w] & other.bits[w]) != 0;
  }

  shared_ptr<Shared> table_;
  std::array<int, 2> conflicts_;
  std::array<vector<int>, 2> residues_;
};

}  // namespace mini
