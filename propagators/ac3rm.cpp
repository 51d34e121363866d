#include "propagators/ac3rm.h"

namespace mini {

constexpr int kNoResidue = -1;

Ac3rm::Ac3rm(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
    : TablePropagator(engine, "ac3rm", std::move(scope), std::move(tuples)) {
  for (const int slot : slots()) residues_.emplace_back(domain(slot).capacity, kNoResidue);
}

bool Ac3rm::propagate() {
  return all_of(slots(), [&](int slot) { return revise(slot); });
}

// Removes the values that have no support; false if that leaves none.
inline bool Ac3rm::revise(int slot) {
  return filter(slot, [&](int a) {
    const int residue = residues_[slot][a];
    return (residue != kNoResidue && isValid(residue)) || seekSupport(slot, a);
  });
}

bool Ac3rm::seekSupport(int slot, int a) {
  for (const int cell : {Tuples::kAny, a}) {
    for (const int row : tuples().rowsWith(slot, cell)) {
      if (!isValid(row)) continue;
      residues_[slot][a] = row;
      const int* tuple = tuples()[row];
      for (const int other : slots())
        if (tuple[other] != Tuples::kAny) residues_[other][tuple[other]] = row;
      return true;
    }
  }
  return false;
}

// A tuple is valid while all its values are in their domains.
inline bool Ac3rm::isValid(int row) const {
  const int* tuple = tuples()[row];
  for (const int slot : slots())
    if (tuple[slot] != Tuples::kAny && !testBit(domain(slot).bits, tuple[slot])) return false;
  return true;
}

}  // namespace mini
