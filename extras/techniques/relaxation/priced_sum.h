// The bound of the root as one sum, which every search can propagate. Each value has a *surcharge*,
// its reduced cost, and those of a solution add up to no more than the root's gap. It prunes as the
// objective's own sum does, and at the same cost, but knows what the constraints make inevitable.
// Moving costs onto single values like this is also how soft arc consistency gets its bounds
// (Cooper et al., 2010).
#pragma once

#include "extras/globals/propagators/history.h"
#include "extras/techniques/learning/trailed_list.h"
#include "model/util.h"

namespace mini {

class PricedSum : public Propagator {
 public:
  struct Rung {
    Value surcharge;
    Index index;
  };
  // Either each value has a rung, the cheapest first, or the surcharge is slope * (x - origin).
  struct Item {
    Var var;
    vector<Rung> ladder;
    Value slope = 0;
    Value origin = 0;
    Value most = 0;   // of its surcharges
    Value least = 0;  // of those that are left
    Index rung = 0;   // of that one
  };

  // The items must come in descending order of `most`, and have a value without a surcharge.
  PricedSum(Engine& engine, vector<Item> items, Value gap)
      : Propagator(engine, "priced-sum", mapped(items, &Item::var)), items_(std::move(items)),
        gap_(gap), slack_(gap), risen_(arity()) {}

  void retire() { isRetired_ = true; }  // at the root, for a better one

  bool notify(int slot) override {
    if (isRetired_) return true;
    Item& item = items_[slot];
    Index rung = item.rung;
    while (rung < ssize(item.ladder) && !engine().contains(item.var, item.ladder[rung].index))
      ++rung;
    const Domain& d = domain(slot);
    const Value least = item.slope == 0 ? item.ladder[rung].surcharge
                                        : surchargeOf(slot, item.slope > 0 ? d.lo : d.hi);
    if (least == item.least) return true;
    if (item.least == 0) risen_.add(engine(), slot);
    engine().set(slack_, slack_ - (least - item.least));
    engine().set(item.least, least);
    engine().set(item.rung, rung);
    return slack_ < 0 ? fail() : schedule();
  }

  bool propagate() override {
    for (int slot = 0; slot < arity() && items_[slot].most > slack_; ++slot) {
      engine().work().add(1);
      if (!domain(slot).fixed() && !limit(slot, items_[slot].least + slack_)) return false;
    }
    return true;
  }

  Index effort() const override { return 0; }  // it reports its own

  // As that of a sum: what the surcharges overshoot by is spent on dropping the latest.
  void explain(const Inference& inference, Reason& reason) override {
    const int target = inference.cause.hint;
    Value spare = -gap_ - 1;
    if (!inference.isFailure()) spare += surchargeOf(target, (!inference.atom).index);
    vector<pair<int, Value>> risen;
    for (const int slot : risen_.slots()) {
      if (slot == target) continue;
      risen.emplace_back(slot, leastIn(slot, past(slot, inference)));
      spare += risen.back().second;
    }
    engine().work().add(kStepsPerItem * risen.size());
    for (const auto& [slot, least] : std::views::reverse(risen)) {
      if (least <= spare) spare -= least;
      else cite(items_[slot], least, reason);
    }
  }

 private:
  static constexpr int kStepsPerItem = 8;

  Value surchargeOf(int slot, Index a) const {
    const Item& item = items_[slot];
    if (item.slope != 0) return item.slope * (domain(slot).value(a) - item.origin);
    return ranges::find(item.ladder, a, &Rung::index)->surcharge;
  }

  Value leastIn(int slot, const Past& then) const {
    for (const auto [surcharge, index] : items_[slot].ladder)
      if (then.contains(index)) return surcharge;
    return surchargeOf(slot, items_[slot].slope > 0 ? then.lo : then.hi);
  }

  bool limit(int slot, Value most) {
    const Item& item = items_[slot];
    if (item.slope > 0) return setMax(slot, item.origin + most / item.slope);
    if (item.slope < 0) return setMin(slot, item.origin + most / item.slope);
    for (auto rung = item.ladder.rbegin(); rung->surcharge > most; ++rung)
      if (!post({item.var, Rel::Ne, rung->index}, slot)) return false;
    return true;
  }

  // That its surcharge is at least so much.
  void cite(const Item& item, Value least, Reason& reason) const {
    if (item.slope > 0)
      reason.push_back(engine().atLeast(item.var, item.origin + least / item.slope));
    if (item.slope < 0)
      reason.push_back(engine().atMost(item.var, item.origin + least / item.slope));
    for (const auto [surcharge, index] : item.ladder)
      if (surcharge < least) reason.push_back({item.var, Rel::Ne, index});
  }

  vector<Item> items_;  // by slot
  Value gap_;
  Value slack_;
  TrailedList risen_;  // the slots whose least is not 0
  bool isRetired_ = false;
};

}  // namespace mini
