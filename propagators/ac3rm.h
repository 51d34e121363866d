// AC3rm (Lecoutre and Hemery, IJCAI 2007), for tables of any arity. Each value remembers the last tuple that
// supported it, its residue, and searches its tuples again only when that one has died. A tuple found is stored for
// all its values: the "m" is for multidirectional. Residues need no restoring. It reaches arc consistency; a call
// costs at worst arity * arity * tuples, and usually one check for each value.
#pragma once

#include "propagators/table.h"

namespace mini {

struct Ac3rm : TablePropagator<> {
  Ac3rm(Engine& engine, vector<Var> scope, const shared_ptr<Shared>& table)
      : TablePropagator(engine, "ac3rm", std::move(scope), table) {
    for (const int size : table_->sizes) residues_.emplace_back(size, -1);
  }

  bool propagate() override {
    for (const int slot : slots())
      if (!filter(slot, [&](int a) { return isValid(residues_[slot][a]) || seekSupport(slot, a); })) return false;
    return true;
  }

 private:
  bool seekSupport(int slot, int a) {
    for (const int cell : {Tuples::kAny, a}) {
      const vector<int>& rows = table_->rowsWith(slot, cell);
      const auto support = ranges::find_if(rows, [&](int row) { return isValid(row); });
      if (support == rows.end()) continue;
      for (int i = 0; i < arity(); ++i)
        if (const int b = i == slot ? a : (*table_)[*support][i]; b != Tuples::kAny) residues_[i][b] = *support;
      return true;
    }
    return false;
  }

  bool isValid(int row) {
    for (int slot = 0; slot < arity() && row >= 0; ++slot, engine_.spend(1))
      if (const int a = (*table_)[row][slot]; a != Tuples::kAny && !testBit(domain(slot).bits, a)) return false;
    return row >= 0;
  }

  vector<vector<int>> residues_;  // by slot and value
};

}  // namespace mini
