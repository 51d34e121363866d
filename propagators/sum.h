// sum(coeff * x) <= limit, to bounds consistency (Harvey and Schimpf, 2002); an equation is two of
// these. The *slack* is what the limit leaves when every term is at its least, and no term may rise
// by more. It is kept up to date in constant time for each change. Terms are sorted by width, so
// propagation stops at the first that fits within the slack.
#pragma once

#include "engine/propagator.h"
#include "model/problem.h"

namespace mini {

class Sum : public Propagator {
 public:
  // The variables must be distinct, and there must be at least one.
  Sum(Engine& engine, vector<Term> terms, Value limit)
      : Sum(engine, widestFirst(engine, std::move(terms)), limit) {}

  Event events(int slot) const override { return items_[slot].coeff > 0 ? kMinRose : kMaxFell; }

  bool notify(int slot) override {
    Item& item = items_[slot];
    const Value least = leastOf(slot, item.coeff);
    if (least == item.least) return true;
    engine().set(slack_, slack_ - (least - item.least));
    engine().set(item.least, least);
    if (slack_ < 0) return fail();
    if (slack_ >= items_[firstFree_].width) return true;  // even the widest term still fits
    return schedule();
  }

  bool propagate() override {
    if (slack_ < 0) return fail();
    int slot = narrow(firstFree_);
    while (slot + 1 < arity() && domain(slot).fixed()) ++slot;
    if (slot != firstFree_) engine().set(firstFree_, slot);
    for (; slot < arity() && items_[slot].width > slack_; ++slot) {
      const Domain& d = domain(slot);
      const Value coeff = items_[slot].coeff;
      if (std::abs(coeff) * d.width() <= slack_) continue;
      const bool isUnit = std::abs(coeff) == 1;  // division is slow
      const Value room = isUnit ? slack_ * coeff : slack_ / coeff;
      const bool consistent = coeff > 0 ? setMax(slot, d.min + room) : setMin(slot, d.max + room);
      if (!consistent) return false;
    }
    lastScanned_ = slot - narrow(firstFree_);
    return true;
  }

  Index effort() const override { return lastScanned_; }

  Value limit() const { return limit_; }
  Term term(int slot) const { return {items_[slot].coeff, var(slot)}; }

 protected:
  Value countedLeast(int slot) const { return items_[slot].least; }

 private:
  struct Item {
    Value coeff;
    Value least;  // of the term, as counted in the slack
    Value width;  // its first width
  };
  struct Sorted {
    vector<Term> terms;
  };

  static Sorted widestFirst(const Engine& engine, vector<Term> terms) {
    const auto width = [&](Term t) { return std::abs(t.coeff) * engine.domain(t.var).width(); };
    ranges::stable_sort(terms, std::greater(), width);
    return {std::move(terms)};
  }

  Sum(Engine& engine, const Sorted& sorted, Value limit)
      : Propagator(engine, "sum", mapped(sorted.terms, &Term::var)), limit_(limit), slack_(limit) {
    items_.reserve(arity());
    for (const int slot : slots()) {
      const Value coeff = sorted.terms[slot].coeff;
      const Value least = leastOf(slot, coeff);
      items_.push_back({coeff, least, std::abs(coeff) * domain(slot).width()});
      slack_ -= least;
    }
  }

  Value leastOf(int slot, Value coeff) const {
    return coeff * (coeff > 0 ? domain(slot).min : domain(slot).max);
  }

  vector<Item> items_;
  Index firstFree_ = 0;  // the slots before it are fixed
  Value limit_;
  Value slack_;
  int lastScanned_ = 0;
};

}  // namespace mini
