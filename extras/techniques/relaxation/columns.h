#pragma once

#include "extras/techniques/relaxation/program.h"

namespace mini {

// Within a relaxation, the terms of a sum are over columns.
void addTo(LinearSum& sum, const LinearSum& other, Value factor);

// Gives the variables their columns. A variable that is a function of another, as a channel or a
// price is, gets none of its own: it is a *view*, which takes a value in each column of that block.
class Columns {
 public:
  Columns(Program& program, const Store& store)
      : program_(program), store_(store), views_(store.variables()) {}

  bool isPlaced(Var x) const { return views_[x].block >= 0; }
  void placeAsView(Var x, int block, vector<Value> values) {
    views_[x] = {block, std::move(values)};
  }
  int addChoice(Var owner, const vector<vector<Atom>>& columns);  // returns the block

  // These two give x a choice block if it needs one. They fail if it is too wide for that.
  bool canChoose(Var x);
  optional<LinearSum> truthOf(Test test);

  LinearSum valueOf(Var x);  // as an interval, if it is not placed yet

  int blockOf(Var x) const { return views_[x].block; }
  const vector<Value>& valuesOf(Var x) const { return views_[x].values; }  // by column of its block

 private:
  struct View {
    int block = -1;
    vector<Value> values;  // none for an interval
  };

  Program& program_;
  const Store& store_;
  vector<View> views_;
};

}  // namespace mini
