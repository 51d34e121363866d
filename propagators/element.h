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
  Element(Engine& engine, const flat::Element& element)
      : Propagator(engine, "element", element.scope()), commonValues_(arity()),
        residues_(domain(result()).listed() ? domain(result()).capacity : 0) {}

  bool notify(int slot) override {
    if (slot == kIndex || slot == result()) return schedule();
    if (!has(kIndex, slot - 1)) return true;
    changed_.push_back(slot);
    return schedule();
  }

  bool propagate() override {
    if (!filterIndex() || !boundResult() || !filterResult()) return false;
    const Index size = domain(result()).size;
    if (size != seenResultSize_) engine().set(seenResultSize_, size);
    return !domain(kIndex).fixed() || filterItem(itemAt(domain(kIndex).lo));
  }

  Index effort() const override {
    const Index size = domain(result()).size;
    const Index items = size == seenResultSize_ ? ssize(changed_) : domain(kIndex).size;
    return kStepsPerValue * (items + (residues_.empty() ? 2 : size));
  }

  int itemAt(Index i) const { return narrow(domain(kIndex).value(i)) + 1; }  // its slot
  int result() const { return arity() - 1; }

 private:
  static constexpr int kStepsPerValue = 6;

  // Rule 1.
  bool filterIndex() {
    const auto check = [&](int item) { return meetsResult(item) || removeValue(kIndex, item - 1); };
    const bool consistent = domain(result()).size == seenResultSize_
                                ? all_of(changed_, check)
                                : filter(kIndex, [&](int i) { return meetsResult(itemAt(i)); });
    changed_.clear();
    return consistent;
  }

  bool meetsResult(int item) {
    if (domain(item).max < domain(result()).min || domain(item).min > domain(result()).max)
      return false;
    const int smaller = domain(item).size < domain(result()).size ? item : result();
    const int larger = smaller == item ? result() : item;
    if (!domain(smaller).listed()) return true;
    Value& common = commonValues_[item];
    if (has(item, common) && has(result(), common)) return true;
    for (const int a : domain(smaller).indices()) {
      common = domain(smaller).value(a);
      if (has(larger, common)) return true;
    }
    return false;
  }

  // Rule 2, on the bounds.
  bool boundResult() {
    const Domain& d = domain(result());
    const auto reachesMin = [&](int item) { return domain(item).min <= d.min; };
    const auto reachesMax = [&](int item) { return domain(item).max >= d.max; };
    if (findSupport(minResidue_, reachesMin) && findSupport(maxResidue_, reachesMax)) return true;
    Range reach = interval::kEmpty;
    for (const int i : domain(kIndex).indices())
      reach = interval::hull(reach, {domain(itemAt(i)).min, domain(itemAt(i)).max});
    return setMin(result(), reach.lo) && setMax(result(), reach.hi);
  }

  // Rule 2, on each value. An item without gaps supports a whole run of them.
  bool filterResult() {
    const Domain& d = domain(result());
    const auto covers = [&](int i) {
      const Domain& item = domain(itemAt(i));
      return engine().contains(var(kIndex), i) && item.gapless() && item.min <= d.min &&
             item.max >= d.max;
    };
    if (residues_.empty() || covers(minResidue_)) return true;
    Value supportedUpTo = d.min - 1;
    return filter(result(), [&](int a) {
      const Value v = d.value(a);
      if (v <= supportedUpTo) return true;
      if (!findSupport(residues_[a], [&](int item) { return has(item, v); })) return false;
      const Domain& support = domain(itemAt(residues_[a]));
      if (support.gapless()) supportedUpTo = support.max;
      return true;
    });
  }

  // True if an item that can still be chosen passes the test. The search goes round from the
  // residue, so that a whole branch costs one pass.
  bool findSupport(int& residue, auto supports) {
    const Domain& index = domain(kIndex);
    const auto search = [&](Index first, Index last) {
      for (const int i : Bits(index.bits, wordOf(first), wordOf(last))) {
        if (i < first || !supports(itemAt(i))) continue;
        residue = i;
        return true;
      }
      return false;
    };
    if (testBit(index.bits, residue) && supports(itemAt(residue))) return true;
    return search(residue, index.hi) || search(index.lo, residue);
  }

  // Rule 3.
  bool filterItem(int item) {
    if (!setMin(item, domain(result()).min) || !setMax(item, domain(result()).max)) return false;
    if (!domain(item).listed() || domain(result()).gapless()) return true;
    return filter(item, [&](int a) { return has(result(), domain(item).value(a)); });
  }

  vector<int> changed_;         // slots of items
  Index seenResultSize_ = 0;    // all the items have been held against a result of this size
  vector<Value> commonValues_;  // by slot: a value last seen in both the item and the result
  // Indices of the index.
  vector<int> residues_;  // by index of the result
  int minResidue_ = 0;
  int maxResidue_ = 0;
};

}  // namespace mini
