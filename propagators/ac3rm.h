// AC3rm (Lecoutre and Hemery, IJCAI 2007), for constraints of any arity. Each value remembers the
// last tuple that supported it, its residue, and searches its tuples again only when that one has
// died. A tuple found is stored for all its values: the "m" is for multidirectional. Residues need
// no restoring on backtracking. It reaches arc consistency. A call costs at worst arity^2 * tuples,
// and usually one look at each residue.
#pragma once

#include "propagators/intension_propagator.h"
#include "propagators/table_propagator.h"

namespace mini {

// The relation is a TablePropagator or an IntensionPropagator.
template <class Relation> class Ac3rm : public Relation {
 public:
  Ac3rm(Engine& engine, const auto&... constraint) : Relation(engine, "ac3rm", constraint...) {
    for (const int slot : slots()) residues_.emplace_back(domain(slot).capacity, kNoTuple);
  }

  bool propagate() override {
    return all_of(slots(), [&](int slot) { return revise(slot); });
  }

  using Relation::slots;

 private:
  using Relation::countRevisions, Relation::domain, Relation::filter;
  using Relation::indexIn, Relation::isValid, Relation::kNoTuple, Relation::seekSupport;

  // Removes the values that have no support; false if that leaves none.
  bool revise(int slot) {
    countRevisions(1);
    return filter(slot, [&](int a) { return hasSupport(slot, a); });
  }

  bool hasSupport(int slot, int a) {
    const Index residue = residues_[slot][a];
    if (residue != kNoTuple && isValid(residue)) return true;
    const Index support = seekSupport(slot, a);
    if (support == kNoTuple) return false;
    residues_[slot][a] = support;
    for (const int other : slots()) {
      const int b = indexIn(support, other);
      if (b != Tuples::kAny) residues_[other][b] = support;
    }
    return true;
  }

  vector<vector<Index>> residues_;  // by slot and index: a tuple
};

}  // namespace mini
