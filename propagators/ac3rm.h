// AC3rm (Lecoutre and Hemery, IJCAI 2007), for tables of any arity. Each value remembers the last
// tuple that supported it, its residue, and searches its tuples again only when that one has died.
// A tuple found is stored for all its values: the "m" is for multidirectional. Residues need no
// restoring on backtracking. It reaches arc consistency. A call costs at worst arity^2 * tuples,
// and usually one check for each value.
#pragma once

#include "propagators/table_propagator.h"

namespace mini {

class Ac3rm : public TablePropagator {
 public:
  Ac3rm(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples);

  bool propagate() override;

 private:
  bool revise(int slot);
  bool seekSupport(int slot, int a);
  bool isValid(int row) const;

  vector<vector<int>> residues_;  // by slot and index: a row
};

}  // namespace mini
