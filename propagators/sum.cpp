#include "propagators/sum.h"

namespace mini {

Sum::Sorted Sum::widestFirst(const Engine& engine, vector<Term> terms) {
  const auto width = [&](Term t) { return std::abs(t.coeff) * engine.domain(t.var).width(); };
  ranges::stable_sort(terms, std::greater(), width);
  return {std::move(terms)};
}

Sum::Sum(Engine& engine, vector<Term> terms, Value limit)
    : Sum(engine, widestFirst(engine, std::move(terms)), limit) {}

Sum::Sum(Engine& engine, const Sorted& sorted, Value limit)
    : Propagator(engine, "sum", mapped(sorted.terms, &Term::var)), limit_(limit), slack_(limit) {
  items_.reserve(arity());
  for (const int slot : slots()) {
    const Value coeff = sorted.terms[slot].coeff;
    const Value least = leastOf(slot, coeff);
    items_.push_back({coeff, least, std::abs(coeff) * domain(slot).width()});
    slack_ -= least;
  }
}

inline Value Sum::leastOf(int slot, Value coeff) const {
  return coeff * (coeff > 0 ? domain(slot).min : domain(slot).max);
}

bool Sum::notify(int slot) {
  Item& item = items_[slot];
  const Value least = leastOf(slot, item.coeff);
  if (least == item.least) return true;
  engine().set(slack_, slack_ - (least - item.least));
  engine().set(item.least, least);
  if (slack_ < 0) return fail();
  if (slack_ >= items_[firstFree_].width) return true;  // even the widest term still fits
  return schedule();
}

bool Sum::propagate() {
  if (slack_ < 0) return fail();
  int slot = narrow(firstFree_);
  while (slot + 1 < arity() && domain(slot).fixed()) ++slot;
  if (slot != firstFree_) engine().set(firstFree_, slot);
  for (; slot < arity() && items_[slot].width > slack_; ++slot) {
    const Domain& d = domain(slot);
    const Value coeff = items_[slot].coeff;
    if (std::abs(coeff) * d.width() <= slack_) continue;
    const Value room = std::abs(coeff) == 1 ? slack_ * coeff : slack_ / coeff;  // division is slow
    const bool consistent = coeff > 0 ? setMax(slot, d.min + room) : setMin(slot, d.max + room);
    if (!consistent) return false;
  }
  lastScanned_ = slot - narrow(firstFree_);
  return true;
}

}  // namespace mini
