// items[index] = result (Van Hentenryck and Carillon, 1988), over the scope (index, items...,
// result). It is arc consistent where domains are listed, and reasons on bounds elsewhere. Only the
// items that changed are looked at, unless the result did. Each bound and value of the result keeps
// a residue, as in AC3rm, so the usual call is linear in the size of the result; the worst case is
// that times the number of items.
#pragma once

#include "engine/propagator.h"

namespace mini {

class Element : public Propagator {
 public:
  // The index must be listed, and lie within the items.
  Element(Engine& engine, vector<Var> scope);

  bool notify(int slot) override;
  bool propagate() override;
  void explain(const Inference& inference, Reason& reason) override;
  Index effort() const override;

  Var index() const { return var(kIndex); }
  Var chosenItem() const { return var(itemAt(domain(kIndex).lo)); }  // once the index is fixed
  Var result() const { return var(result_); }

 private:
  static constexpr int kIndex = 0;

  int itemAt(Index i) const { return narrow(domain(kIndex).value(i)) + 1; }  // its slot
  bool meetsResult(int item);
  bool narrowIndex();
  bool narrowResult();
  bool dropUnheldValues();
  bool findHolder(int& holder, auto holds);
  bool narrowItem(int item);
  Atom transfer(Atom atom, Var y) const;
  bool explainBelow(const Past& x, const Past& y, Reason& reason) const;

  int result_;                  // its slot
  vector<Value> commonValues_;  // by slot: a value last seen in both the item and the result
  vector<int> changed_;         // slots of items
  Index seenResultSize_ = 0;    // all the items have been held against a result of this size

  // The residues, as indices of the index.
  vector<int> holders_;  // by index of the result
  int minHolder_ = 0;
  int maxHolder_ = 0;
};

}  // namespace mini
