// AC3rm (Lecoutre and Hemery, IJCAI 2007), for tables of any arity. Each value remembers the last
// tuple that supported it, its residue, and searches its tuples again only when that one has died.
// A tuple found is stored for all its values: the "m" is for multidirectional. Residues need no
// restoring on backtracking. It reaches arc consistency. A call costs at worst arity^2 * tuples,
// and usually one look at each residue.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Ac3rm : public TablePropagator {
 public:
  Ac3rm(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
      : TablePropagator(engine, "ac3rm", std::move(scope), std::move(tuples)) {
    for (const int slot : slots()) residues_.emplace_back(domain(slot).capacity, kNoResidue);
  }

  bool propagate() override {
    return all_of(slots(), [&](int slot) { return revise(slot); });
  }

 private:
  static constexpr int kNoResidue = -1;

  // Removes the values that have no support; false if that leaves none.
  bool revise(int slot) {
    countRevisions(1);
    return filter(slot, [&](int a) {
      const int residue = residues_[slot][a];
      return (residue != kNoResidue && isValid(residue)) || seekSupport(slot, a);
    });
  }

  bool seekSupport(int slot, int a) {
    for (const int cell : {Tuples::kAny, a}) {
      for (const int row : tuples().rowsWith(slot, cell)) {
        if (!check(row)) continue;
        residues_[slot][a] = row;
        const int* tuple = tuples()[row];
        for (const int other : slots())
          if (tuple[other] != Tuples::kAny) residues_[other][tuple[other]] = row;
        return true;
      }
    }
    return false;
  }

  vector<vector<int>> residues_;  // by slot and index: a row
};

}  // namespace mini
