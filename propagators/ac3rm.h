// AC3rm (Lecoutre and Hemery, IJCAI 2007), for tables of any arity. Each value remembers the last tuple that
// supported it, its residue, and searches its tuples again only when that one has died. A tuple found is stored for
// all its values: the "m" is for multidirectional. Residues need no restoring. It reaches arc consistency; a call
// costs at worst arity * arity * tuples, and usually one check for each value.
#pragma once

#include "propagators/tuples.h"

namespace mini {

class Ac3rm : public Propagator {
 public:
  struct Shared : Tuples {
    explicit Shared(Tuples tuples) : Tuples(std::move(tuples)) {
      for (int slot = 0; slot < arity; ++slot) {
        rows.emplace_back(sizes[slot]);
        for (int row = 0; row < count(); ++row) {
          for (const int a : matches(row, slot)) rows[slot][a].push_back(row);
        }
      }
    }
    std::vector<std::vector<std::vector<int>>> rows;  // by slot and value: the tuples that have it
  };

  Ac3rm(Engine& engine, std::vector<Var> scope, std::shared_ptr<const Shared> table)
      : Propagator(engine, "ac3rm", std::move(scope)), table_(std::move(table)) {
    for (const int size : table_->sizes) residues_.emplace_back(size, -1);
  }

  bool propagate() override {
    for (int slot = 0; slot < arity(); ++slot) {
      for (const int a : domain(slot)) {
        if (!isSupported(slot, a) && !remove(slot, a)) return false;
      }
    }
    return true;
  }

  void explain(const Inference& inference, std::vector<Atom>& reason) override { table_->explain(engine_, scope_, inference, reason); }

 private:
  bool isSupported(int slot, int a) {
    if (residues_[slot][a] >= 0 && isValid(residues_[slot][a])) return true;
    for (const int row : table_->rows[slot][a]) {
      if (!isValid(row)) continue;
      for (int other = 0; other < arity(); ++other) {
        if (const int b = other == slot ? a : (*table_)[row][other]; b != Tuples::kAny) residues_[other][b] = row;
      }
      return true;
    }
    return false;
  }

  bool isValid(int row) {
    engine_.spend(arity());
    for (int slot = 0; slot < arity(); ++slot) {
      if (const int a = (*table_)[row][slot]; a != Tuples::kAny && !testBit(domain(slot).bits, a)) return false;
    }
    return true;
  }

  std::shared_ptr<const Shared> table_;
  std::vector<std::vector<int>> residues_;  // by slot and value
};

}  // namespace mini
