// Nogoods from restarts (Lecoutre, Sais, Tabary and Vidal, IJCAI 2007). Each refutation on a branch
// says that its decision cannot hold together with the decisions above it. One propagator keeps all
// these, as clauses. Each is listed under the variables of two *watched* atoms that are not false,
// and is read only when one of those changes.
#pragma once

#include "engine/propagator.h"
#include "search/context.h"

namespace mini {

// Those of the current branch.
vector<vector<Atom>> nogoodsOf(const Context& context);

class Nogoods : public Propagator {
 public:
  explicit Nogoods(Engine& engine)
      : Propagator(engine, "clause", numbersBelow(engine.variables())), watchers_(arity()) {}

  void add(vector<Atom> clause);  // at the root

  bool notify(int slot) override;
  bool propagate() override { return true; }

 private:
  vector<vector<Atom>> clauses_;     // the first two atoms of each are its watches
  vector<vector<size_t>> watchers_;  // by variable: clauses
};

}  // namespace mini
