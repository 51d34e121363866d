#include "propagators/element.h"

#include "model/interval.h"

namespace mini {

constexpr int kStepsPerValue = 6;

Element::Element(Engine& engine, vector<Var> scope)
    : Propagator(engine, "element", std::move(scope)), result_(arity() - 1), commonValues_(arity()),
      holders_(domain(result_).listed() ? domain(result_).capacity : 0) {}

bool Element::notify(int slot) {
  if (slot == kIndex || slot == result_) return schedule();
  if (!has(kIndex, slot - 1)) return true;
  changed_.push_back(slot);
  return schedule();
}

Index Element::effort() const {
  const Index items = domain(result_).size == seenResultSize_ ? ssize(changed_)
                                                              : domain(kIndex).size;
  return kStepsPerValue * (items + (holders_.empty() ? 2 : domain(result_).size));
}

bool Element::propagate() {
  if (!narrowIndex() || !narrowResult()) return false;
  return !domain(kIndex).fixed() || narrowItem(itemAt(domain(kIndex).lo));
}

bool Element::narrowIndex() {
  const auto check = [&](int item) { return meetsResult(item) || removeValue(kIndex, item - 1); };
  const bool consistent = domain(result_).size == seenResultSize_
                              ? all_of(changed_, check)
                              : filter(kIndex, [&](int i) { return meetsResult(itemAt(i)); });
  changed_.clear();
  return consistent;
}

bool Element::meetsResult(int item) {
  if (domain(item).max < domain(result_).min || domain(item).min > domain(result_).max)
    return false;
  const int smaller = domain(item).size < domain(result_).size ? item : result_;
  const int larger = smaller == item ? result_ : item;
  if (!domain(smaller).listed()) return true;
  Value& common = commonValues_[item];
  if (has(item, common) && has(result_, common)) return true;
  for (const int a : domain(smaller).indices()) {
    common = domain(smaller).value(a);
    if (has(larger, common)) return true;
  }
  return false;
}

// True if an item that can still be chosen passes the test. The search goes round from the residue,
// so that a whole branch costs one pass.
bool Element::findHolder(int& holder, auto holds) {
  const Domain& index = domain(kIndex);
  const auto search = [&](Index first, Index last) {
    for (const int i : Bits(index.bits, wordOf(first), wordOf(last))) {
      if (i < first || !holds(itemAt(i))) continue;
      holder = i;
      return true;
    }
    return false;
  };
  if (testBit(index.bits, holder) && holds(itemAt(holder))) return true;
  return search(holder, index.hi) || search(index.lo, holder);
}

bool Element::narrowResult() {
  const Domain& result = domain(result_);
  const auto reachesMin = [&](int item) { return domain(item).min <= result.min; };
  const auto reachesMax = [&](int item) { return domain(item).max >= result.max; };
  const bool boundsHeld = findHolder(minHolder_, reachesMin) && findHolder(maxHolder_, reachesMax);
  if (!boundsHeld) {
    Range reach = interval::kEmpty;
    for (const int i : domain(kIndex).indices())
      reach = interval::hull(reach, {domain(itemAt(i)).min, domain(itemAt(i)).max});
    if (!setMin(result_, reach.lo) || !setMax(result_, reach.hi)) return false;
  }
  const Domain& lowest = domain(itemAt(minHolder_));
  const bool allHeld = boundsHeld && lowest.gapless() && lowest.max >= result.max;
  if (!allHeld && !holders_.empty() && !dropUnheldValues()) return false;
  if (result.size != seenResultSize_) engine().set(seenResultSize_, result.size);
  return true;
}

bool Element::dropUnheldValues() {
  const Domain& result = domain(result_);
  Value heldUpTo = result.min - 1;  // an item without gaps holds a whole run of values
  const auto isHeld = [&](int a) {
    const Value v = result.value(a);
    if (v <= heldUpTo) return true;
    if (!findHolder(holders_[a], [&](int item) { return has(item, v); })) return false;
    const Domain& holder = domain(itemAt(holders_[a]));
    if (holder.gapless()) heldUpTo = holder.max;
    return true;
  };
  return filter(result_, isHeld);
}

bool Element::narrowItem(int item) {
  if (!setMin(item, domain(result_).min) || !setMax(item, domain(result_).max)) return false;
  if (!domain(item).listed() || domain(result_).gapless()) return true;
  return filter(item, [&](int a) { return has(result_, domain(item).value(a)); });
}

}  // namespace mini
