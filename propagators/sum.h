// sum(coeff * x) <= limit, to bounds consistency (Harvey and Schimpf, 2002); an equation is two of these. The slack,
// what the limit leaves when every term is at its least, is kept up to date in constant time for each change. Terms
// are sorted by width, so propagation stops at the first that fits within the slack.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

struct Sum : Propagator {
  // The variables must be distinct.
  Sum(Engine& engine, vector<Term> terms, Value limit)
      : Propagator(engine, "sum", {}), raised_(terms.size()), slack_(limit) {
    const auto width = [&](Term t) { return std::abs(t.coeff) * engine.domain(t.var).width(); };
    ranges::stable_sort(terms, std::greater(), width);
    for (const Term term : terms) {
      const Value least = term.coeff * (term.coeff > 0 ? engine.domain(term.var).min : engine.domain(term.var).max);
      scope.push_back(term.var);
      items_.push_back({term.coeff, least, least, width(term)});
      initialSlack_ = slack_ -= least;
    }
  }

  Event events(int slot) const override { return items_[slot].coeff > 0 ? kMinRose : kMaxFell; }

  bool notify(int slot) override {
    Item& item = items_[slot];
    const Value least = item.coeff * (item.coeff > 0 ? domain(slot).min : domain(slot).max);
    if (least == item.least) return true;
    if (item.least == item.initial) {
      raised_[raisedCount_] = slot;
      engine_.set(raisedCount_, raisedCount_ + 1);
    }
    engine_.set(slack_, slack_ - (least - item.least));
    engine_.set(item.least, least);
    return slack_ < 0 ? fail() : slack_ >= items_[firstOpen_].width || schedule();
  }

  bool propagate() override {
    if (slack_ < 0) return fail();
    int slot = static_cast<int>(firstOpen_);
    while (slot + 1 < arity() && domain(slot).fixed()) ++slot;
    if (slot != firstOpen_) engine_.set(firstOpen_, slot);
    for (; slot < arity() && items_[slot].width > slack_; ++slot) {
      const Domain& d = domain(slot);
      const Value coeff = items_[slot].coeff;
      if (std::abs(coeff) * d.width() <= slack_) continue;
      const Value room = std::abs(coeff) == 1 ? slack_ * coeff : slack_ / coeff;
      if (!(coeff > 0 ? setMax(slot, d.min + room) : setMin(slot, d.max + room))) return false;
    }
    engine_.spend(4 + slot - firstOpen_);
    return true;
  }

  // The terms that had risen overshoot the limit. What they overshoot by is spent on dropping or weakening the latest.
  void explain(const Inference& inference, Reason& reason) override {
    const int target = inference.cause.hint;
    Value spare = (target < 0 ? 0 : rise(target, !inference.atom)) - initialSlack_ - 1;
    const std::span<const int> raised(raised_.data(), raisedCount_);
    for (const int slot : raised) spare += slot == target ? 0 : rise(slot, bound(slot, inference));
    for (const int slot : views::reverse(raised)) {
      Atom atom = bound(slot, inference);
      const Value coeff = items_[slot].coeff, full = rise(slot, atom);
      if (slot == target || full == 0) continue;
      if (spare >= std::abs(coeff) && !engine_.isFree(engine_.since(atom))) {
        const Value v = domain(slot).value(atom.index) - std::min(spare, full) / coeff;
        atom = coeff > 0 ? engine_.atLeast(atom.var, v) : engine_.atMost(atom.var, v);
        spare -= full - rise(slot, atom);
      }
      reason.push_back(atom);
    }
    engine_.spend(6 * raised.size());
  }

 private:
  struct Item {
    Value coeff, least, initial, width;
  };

  Value rise(int i, Atom to) const { return items_[i].coeff * domain(i).value(to.index) - items_[i].initial; }
  Atom bound(int slot, const Inference& inference) const {
    return items_[slot].coeff > 0 ? past(slot, inference).lower() : past(slot, inference).upper();
  }

  vector<Item> items_;
  vector<int> raised_;  // the slots whose least has risen, in order
  Value slack_, initialSlack_ = slack_, raisedCount_ = 0, firstOpen_ = 0;
};

}  // namespace mini
