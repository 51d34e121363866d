#include "propagators/element.h"

#include "model/interval.h"

namespace mini {

constexpr int kStepsPerValue = 6;

Element::Element(Engine& engine, const flat::Element& element)
    : Propagator(engine, "element", element.scope()), commonValues_(arity()),
      residues_(domain(result()).listed() ? domain(result()).capacity : 0) {}

bool Element::notify(int slot) {
  if (slot == kIndex || slot == result()) return schedule();
  if (!has(kIndex, slot - 1)) return true;
  changed_.push_back(slot);
  return schedule();
}

Index Element::effort() const {
  const Index size = domain(result()).size;
  const Index items = size == seenResultSize_ ? ssize(changed_) : domain(kIndex).size;
  return kStepsPerValue * (items + (residues_.empty() ? 2 : size));
}

bool Element::propagate() {
  if (!filterIndex() || !boundResult() || !filterResult()) return false;
  const Index size = domain(result()).size;
  if (size != seenResultSize_) engine().set(seenResultSize_, size);
  return !domain(kIndex).fixed() || filterItem(itemAt(domain(kIndex).lo));
}

// Rule 1.
bool Element::filterIndex() {
  const auto check = [&](int item) { return meetsResult(item) || removeValue(kIndex, item - 1); };
  const bool consistent = domain(result()).size == seenResultSize_
                              ? all_of(changed_, check)
                              : filter(kIndex, [&](int i) { return meetsResult(itemAt(i)); });
  changed_.clear();
  return consistent;
}

bool Element::meetsResult(int item) {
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

// True if an item that can still be chosen passes the test. The search goes round from the residue,
// so that a whole branch costs one pass.
bool Element::findSupport(int& residue, auto supports) {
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

// Rule 2, on the bounds.
bool Element::boundResult() {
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
bool Element::filterResult() {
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

// Rule 3.
bool Element::filterItem(int item) {
  if (!setMin(item, domain(result()).min) || !setMax(item, domain(result()).max)) return false;
  if (!domain(item).listed() || domain(result()).gapless()) return true;
  return filter(item, [&](int a) { return has(result(), domain(item).value(a)); });
}

}  // namespace mini
