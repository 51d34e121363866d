// AC3 (Mackworth, 1977), for constraints of any arity. Each revision looks for a support for each
// value, from the start of its tuples. It reaches arc consistency, and remembers nothing: on binary
// constraints, that costs O(e d^3) checks.
#pragma once

#include "engine/propagator.h"
#include "model/util.h"

namespace mini {

// The relation is a TablePropagator or an IntensionPropagator.
template <class Relation> class Ac3 : public Relation {
 public:
  Ac3(Engine& engine, const auto&... constraint) : Relation(engine, "ac3", constraint...) {}

  bool propagate() override {
    return all_of(this->slots(), [&](int slot) { return revise(slot); });
  }

 private:
  using Relation::countRevisions, Relation::filter, Relation::kNoTuple, Relation::seekSupport;

  bool revise(int slot) {
    countRevisions(1);
    return filter(slot, [&](int a) { return seekSupport(slot, a) != kNoTuple; });
  }
};

}  // namespace mini
