// A sum that can give short reasons. It lists the terms whose least value has risen, so a reason
// costs time for those alone.
#pragma once

#include "extras/techniques/learning/reasons.h"
#include "extras/techniques/learning/trailed_list.h"
#include "propagators/sum.h"

namespace mini {

class ExplainedSum final : public Sum {
 public:
  ExplainedSum(Engine& engine, const Reasons& reasons, vector<Term> terms, Value limit)
      : Sum(engine, std::move(terms), limit), reasons_(reasons), firstSlack_(limit),
        risen_(arity()) {
    for (const int slot : slots()) {
      firstLeasts_.push_back(countedLeast(slot));
      firstSlack_ -= countedLeast(slot);
    }
  }

  bool notify(int slot) override {
    const bool wasAtFirst = countedLeast(slot) == firstLeasts_[slot];
    const bool consistent = Sum::notify(slot);
    if (wasAtFirst && countedLeast(slot) != firstLeasts_[slot]) risen_.add(engine(), slot);
    return consistent;
  }

  // With the opposite of the inference, the terms that had risen overshoot the limit. What they
  // overshoot by is spent on dropping or weakening the latest of them.
  void explain(const Inference& inference, Reason& reason) override {
    const int target = inference.cause.hint;
    const span<const int> risen = risen_.slots();
    engine().work().add(kStepsPerTerm * risen.size());
    Value spare = -firstSlack_ - 1;
    if (!inference.isFailure()) spare += rise(target, !inference.atom);
    const size_t first = reason.size();
    for (const int slot : risen) {
      const Past then = inference.history->past(var(slot), inference.time);
      reason.push_back(term(slot).coeff > 0 ? then.lower() : then.upper());
      if (slot != target) spare += rise(slot, reason.back());
    }
    for (auto i = ssize(risen) - 1; i >= 0; --i) {
      Atom& bound = reason[first + i];
      if (risen[i] != target) weaken(risen[i], bound, spare, *inference.history);
      if (risen[i] != target && rise(risen[i], bound) > 0) continue;
      bound = reason.back();
      reason.pop_back();
    }
  }

 private:
  static constexpr int kStepsPerTerm = 6;

  // How far a bound lifts the term above its first least.
  Value rise(int slot, Atom bound) const {
    return term(slot).coeff * domain(slot).value(bound.index) - firstLeasts_[slot];
  }

  void weaken(int slot, Atom& bound, Value& spare, History& history) const {
    const Value coeff = term(slot).coeff;
    const Value full = rise(slot, bound);
    if (full == 0 || spare < std::abs(coeff) || reasons_.isFree(history.since(bound))) return;
    const Value v = domain(slot).value(bound.index) - std::min(spare, full) / coeff;
    bound = coeff > 0 ? engine().atLeast(bound.var, v) : engine().atMost(bound.var, v);
    spare -= full - rise(slot, bound);
  }

  const Reasons& reasons_;
  vector<Value> firstLeasts_;  // by slot
  Value firstSlack_;
  TrailedList risen_;
};

}  // namespace mini
