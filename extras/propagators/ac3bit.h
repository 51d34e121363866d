// AC3bit+rm, word-parallel arc consistency for binary tables (Lecoutre and Vion, 2008). Each value
// has a bitset of its supports, so one AND checks 64 pairs, and its residue is the word where a
// support was last found. A revision costs at worst d * d / 64 for domains of size d.
#pragma once

#include "engine/propagator.h"
#include "extras/learning/history.h"
#include "propagators/tuples.h"

namespace mini {

// For each value of either slot, the values of the other that support it.
class SupportMatrix {
 public:
  explicit SupportMatrix(const Tuples& tuples);

  int words(int slot) const { return words_[slot]; }
  const Word* supports(int slot, Index a) const { return &bits_[slot][a * words_[slot]]; }
  int mostConflicts(int slot) const { return mostConflicts_[slot]; }  // that any of its values has

 private:
  std::array<int, 2> words_;
  std::array<int, 2> mostConflicts_ = {};
  std::array<vector<Word>, 2> bits_;
};

class Ac3bit : public Propagator {
 public:
  Ac3bit(Engine& engine, vector<Var> scope, shared_ptr<const SupportMatrix> matrix);

  // While a domain has more values than any value of the other conflicts with, nothing can lose
  // its support.
  Event events(int slot) const override { return conflicts_[1 - slot] <= 1 ? kFixed : kAnyChange; }
  bool notify(int slot) override;
  bool propagate() override { return revise(0) && revise(1); }
  void explain(const Inference& inference, Reason& reason) override;

 private:
  bool revise(int slot);

  shared_ptr<const SupportMatrix> matrix_;
  std::array<int, 2> conflicts_;
  std::array<vector<int>, 2> residues_;
};

}  // namespace mini
