// AC3bit+rm, word-parallel arc consistency for binary constraints (Lecoutre and Vion, 2008). Each
// value has a bitset of its supports, so one AND checks 64 pairs, and its residue is the word where
// a support was last found. A revision costs at worst d * d / 64 for domains of size d.
#pragma once

#include "extras/globals/flat/formula.h"
#include "extras/globals/propagators/history.h"
#include "propagators/tuples.h"

namespace mini {

// For each value of either slot, the values of the other that support it.
class SupportMatrix {
 public:
  explicit SupportMatrix(const Tuples& tuples)
      : SupportMatrix(tuples.capacity(0), tuples.capacity(1)) {
    for (int row = 0; row < tuples.count(); ++row)
      for (const int a : tuples.matches(row, 0))
        for (const int b : tuples.matches(row, 1)) addPair(a, b);
    countConflicts(tuples.allowed());
  }

  SupportMatrix(const Expr& formula, const Domain& x, const Domain& y)
      : SupportMatrix(narrow(x.capacity), narrow(y.capacity)) {
    for (int a = 0; a < x.capacity; ++a)
      for (int b = 0; b < y.capacity; ++b)
        if (evaluate(formula, std::array{x.value(a), y.value(b)}) == 1) addPair(a, b);
    countConflicts(true);
  }

  int words(int slot) const { return words_[slot]; }
  const Word* supports(int slot, Index a) const { return &bits_[slot][a * words_[slot]]; }
  int mostConflicts(int slot) const { return mostConflicts_[slot]; }  // that any of its values has

 private:
  SupportMatrix(int first, int second)
      : capacities_{first, second}, words_{wordsFor(second), wordsFor(first)} {
    for (const int slot : {0, 1}) bits_[slot].resize(Index{capacities_[slot]} * words_[slot]);
  }

  void addPair(Index a, Index b) {
    setBit(&bits_[0][a * words_[0]], b);
    setBit(&bits_[1][b * words_[1]], a);
  }

  // If the pairs were the forbidden ones, it also turns them into the allowed ones.
  void countConflicts(bool allowed) {
    for (const int slot : {0, 1}) {
      for (int a = 0; a < capacities_[slot]; ++a) {
        int listed = 0;
        for (const Word word : span(supports(slot, a), words_[slot])) listed += std::popcount(word);
        const int conflicts = allowed ? capacities_[1 - slot] - listed : listed;
        mostConflicts_[slot] = std::max(mostConflicts_[slot], conflicts);
      }
      if (!allowed) ranges::transform(bits_[slot], bits_[slot].begin(), std::bit_not());
    }
  }

  std::array<int, 2> capacities_;
  std::array<int, 2> words_;
  std::array<int, 2> mostConflicts_ = {};
  std::array<vector<Word>, 2> bits_;
};

class Ac3bit : public Propagator {
 public:
  Ac3bit(Engine& engine, vector<Var> scope, shared_ptr<const SupportMatrix> matrix)
      : Propagator(engine, "ac3bit", std::move(scope)),
        matrix_(std::move(matrix)), conflicts_{matrix_->mostConflicts(0),
                                               matrix_->mostConflicts(1)} {
    for (const int slot : slots())
      if (matrix_->words(slot) > 1) residues_[slot].resize(domain(slot).capacity);
  }

  // While a domain has more values than any value of the other conflicts with, nothing can lose
  // its support.
  Event events(int slot) const override { return conflicts_[1 - slot] <= 1 ? kFixed : kAnyChange; }

  bool notify(int slot) override {
    if (domain(slot).size > conflicts_[1 - slot]) return true;  // each value still has a support
    return revise(1 - slot);
  }

  bool propagate() override { return revise(0) && revise(1); }

  // The removal of each support or, where that is longer, the other variable's value.
  void explain(const Inference& inference, Reason& reason) override {
    const int slot = inference.cause.hint;
    const Past other = past(1 - slot, inference);
    const size_t before = reason.size();
    const Word* supports = matrix_->supports(slot, inference.atom.index);
    for (const int b : Bits(supports, 0, matrix_->words(slot) - 1)) {
      if (b < other.present.capacity) reason.push_back({other.var, Rel::Ne, b});
      if (other.fixed() && reason.size() > before + kShortReason) {
        reason.resize(before);
        other.describe(reason);
        return;
      }
    }
  }

 private:
  static constexpr int kStepsPerRevision = 4;
  static constexpr size_t kShortReason = 2;

  static bool isSupported(const Word* supports, int& residue, const Domain& other) {
    if ((supports[residue] & other.bits[residue]) != 0) return true;
    for (Index w = wordOf(other.lo); w <= wordOf(other.hi); ++w) {
      if ((supports[w] & other.bits[w]) == 0) continue;
      residue = narrow(w);
      return true;
    }
    return false;
  }

  // If the other domain is one word or has few values, those strike off what they support, which is
  // usually everything at once.
  bool revise(int slot) {
    const Domain& own = domain(slot);
    const Domain& other = domain(1 - slot);
    engine().work().add(kStepsPerRevision + std::min(own.size, other.size));
    vector<int>& residues = residues_[slot];
    const auto hasSupport = [&](int a) {
      return isSupported(matrix_->supports(slot, a), residues[a], other);
    };
    if (!residues.empty() && other.size * own.words() > own.size) return filter(slot, hasSupport);
    for (Index w = wordOf(own.lo); w <= wordOf(own.hi); ++w) {
      Word lost = own.bits[w];
      for (const int b : other.indices()) {
        lost &= ~matrix_->supports(1 - slot, b)[w];
        if (lost == 0) break;
      }
      if (!removeIndices(slot, w, lost)) return false;
    }
    return true;
  }

  shared_ptr<const SupportMatrix> matrix_;
  std::array<int, 2> conflicts_;
  std::array<vector<int>, 2> residues_;
};

}  // namespace mini
