// items[index] = result (Van Hentenryck and Carillon, 1988). Three rules make it arc consistent
// where domains are listed, and bounds consistent elsewhere:
//   1. An index stays while its item has a value in common with the result.
//   2. A value of the result stays while some item that can still be chosen has it: its *support*.
//   3. Once the index is fixed, its item keeps only the values of the result.
// Supports are remembered as residues, as in AC3rm, and rule 1 looks only at the items that
// changed, unless the result did. So the usual call is linear in the size of the result; the worst
// case is that times the number of items.
#pragma once

#include "engine/propagator.h"
#include "model/problem.h"

namespace mini {

class Element : public Propagator {
 public:
  static constexpr int kIndex = 0;  // the slots of the items follow, and then that of the result

  // The index must be listed, and lie within the items.
  Element(Engine& engine, const flat::Element& element);

  bool notify(int slot) override;
  bool propagate() override;
  Index effort() const override;

  int itemAt(Index i) const { return narrow(domain(kIndex).value(i)) + 1; }  // its slot
  int result() const { return arity() - 1; }

 private:
  bool filterIndex();
  bool meetsResult(int item);
  bool boundResult();
  bool filterResult();
  bool findSupport(int& residue, auto supports);
  bool filterItem(int item);

  vector<int> changed_;         // slots of items
  Index seenResultSize_ = 0;    // all the items have been held against a result of this size
  vector<Value> commonValues_;  // by slot: a value last seen in both the item and the result
  // Indices of the index.
  vector<int> residues_;  // by index of the result
  int minResidue_ = 0;
  int maxResidue_ = 0;
};

}  // namespace mini
