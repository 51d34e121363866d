// Why each propagator made an inference, in fewer atoms than the default has. Only learning asks.
#include "propagators/all_different_value.h"
#include "propagators/difference.h"
#include "propagators/element.h"
#include "propagators/not_equal.h"
#include "propagators/sum.h"
#include "propagators/table_propagator.h"

namespace mini {
namespace {

constexpr int kStepsPerCell = 3;
constexpr int kStepsPerExplainedTerm = 6;

// What it costs to cite the removal of each value in a reason: nothing if it is cited or free
// already, and otherwise the more, the more recent it is. They are found on demand.
class Prices {
 public:
  static constexpr Time kCited = -1;

  Prices(const Engine& engine, const vector<Var>& scope, Time before)
      : engine_(engine), scope_(scope), before_(before), prices_(scope.size()) {}

  Time of(int slot, int a) {
    if (prices_[slot].empty())
      prices_[slot].resize(engine_.domain(scope_[slot]).capacity, kUnknown);
    if (prices_[slot][a] == kUnknown) prices_[slot][a] = lookUp({scope_[slot], Rel::Ne, a});
    return prices_[slot][a];
  }
  void cite(int slot, int a) { prices_[slot][a] = kCited; }

 private:
  static constexpr Time kUnknown = -2;

  Time lookUp(Atom removal) const {
    const Time time = engine_.isTrue(removal) ? engine_.since(removal) : kNever;
    if (time >= before_) return kNever;
    if (time == kAtRoot) return kCited;
    return engine_.isFree(time) ? 0 : time;
  }

  const Engine& engine_;
  const vector<Var>& scope_;
  Time before_;
  vector<vector<Time>> prices_;  // by slot and index
};

}  // namespace

void NotEqual::explain(const Inference& inference, Reason& reason) {
  for (const int slot : slots())
    if (slot != inference.cause.hint) past(slot, inference).describe(reason);
}

void AllDifferentValue::explain(const Inference& inference, Reason& reason) {
  past(inference.cause.hint, inference).describe(reason);
}

// Each tuple that would have supported the value had lost another of its values: the cheapest of
// those is cited.
void TablePropagator::explain(const Inference& inference, Reason& reason) {
  const int target = inference.cause.hint;
  Prices prices(engine(), scope(), inference.time);
  for (const Index cell : {inference.atom.index, Index{Tuples::kAny}}) {
    const vector<int>& rows = tuples_->rowsWith(target, cell);
    engine().work().add(kStepsPerCell * rows.size() * (arity() + 1) / 2);
    for (const int row : rows) {
      const int* tuple = (*tuples_)[row];
      pair<Time, int> best = {kNever, 0};
      for (int slot = 0; slot < arity() && best.first != Prices::kCited; ++slot)
        if (slot != target && tuple[slot] != Tuples::kAny)
          best = std::min(best, {prices.of(slot, tuple[slot]), slot});
      const auto [price, slot] = best;
      if (price == Prices::kCited) continue;
      prices.cite(slot, tuple[slot]);
      reason.push_back({var(slot), Rel::Ne, tuple[slot]});
    }
  }
}

// With the opposite of the inference, the terms that had risen overshoot the limit. What they
// overshoot by is spent on dropping or weakening the latest of them.
void Sum::explain(const Inference& inference, Reason& reason) {
  const int target = inference.cause.hint;
  const span<const int> risen(risen_.data(), risenCount_);
  engine().work().add(kStepsPerExplainedTerm * risen.size());
  Value spare = -initialSlack_ - 1;
  if (!inference.isFailure()) spare += rise(target, !inference.atom);
  for (const int slot : risen)
    if (slot != target) spare += rise(slot, boundBefore(inference, slot));
  for (const int slot : std::views::reverse(risen)) {
    Atom bound = boundBefore(inference, slot);
    const Value coeff = items_[slot].coeff;
    const Value full = rise(slot, bound);
    if (slot == target || full == 0) continue;
    if (spare >= std::abs(coeff) && !engine().isFree(engine().since(bound))) {
      const Value v = domain(slot).value(bound.index) - std::min(spare, full) / coeff;
      bound = coeff > 0 ? engine().atLeast(bound.var, v) : engine().atMost(bound.var, v);
      spare -= full - rise(slot, bound);
    }
    reason.push_back(bound);
  }
}

Atom Sum::boundBefore(const Inference& inference, int slot) const {
  const Past then = past(slot, inference);
  return items_[slot].coeff > 0 ? then.lower() : then.upper();
}

// How far a bound lifts the term above its first least.
Value Sum::rise(int slot, Atom bound) const {
  return items_[slot].coeff * domain(slot).value(bound.index) - items_[slot].initial;
}

// An index goes when its item and the result are disjoint. What holds of every possible item holds
// of the result, and what holds of the result holds of the chosen item.
void Element::explain(const Inference& inference, Reason& reason) {
  const int slot = inference.cause.hint;
  if (slot == kIndex) {
    const Past item = past(itemAt(inference.atom.index), inference);
    const Past result = past(result_, inference);
    if (explainBelow(item, result, reason) || explainBelow(result, item, reason)) return;
    item.describe(reason);
    result.describe(reason);
    return;
  }
  const Past index = past(kIndex, inference);
  index.describe(reason);
  for (Index i = index.lo; i <= index.hi; ++i)
    if (index.contains(i))
      reason.push_back(transfer(inference.atom, var(slot == result_ ? itemAt(i) : result_)));
}

// What an atom says of its own variable's value, said of y. Of the bounds that mean the same, it
// takes the weakest.
Atom Element::transfer(Atom atom, Var y) const {
  const Domain& d = engine().domain(atom.var);
  if (atom.rel == Rel::Ge) return engine().atLeast(y, d.value(atom.index - 1) + 1);
  if (atom.rel == Rel::Le) return engine().atMost(y, d.value(atom.index + 1) - 1);
  return {y, atom.rel, engine().domain(y).find(d.value(atom.index))};
}

// The short reason for two disjoint domains, if there is one: x had one value, which y lacked, or
// all its values were below y's.
bool Element::explainBelow(const Past& x, const Past& y, Reason& reason) const {
  const Value top = x.value(x.hi);
  const Atom aboutY = x.fixed() ? !engine().equals(y.var, top) : engine().atLeast(y.var, top + 1);
  if (x.fixed() ? y.contains(aboutY.index) : y.lo < aboutY.index) return false;
  reason.push_back(aboutY);
  reason.push_back({x.var, x.fixed() ? Rel::Eq : Rel::Le, x.hi});
  return true;
}

// The narrower of the other two domains, and for each of its values the absence of a partner in the
// third.
template <class Mask> void Difference<Mask>::explain(const Inference& inference, Reason& reason) {
  const auto width = [&](int slot) { return past(slot, inference).hi - past(slot, inference).lo; };
  const int own = inference.cause.hint;
  const int known = std::ranges::min((own + 1) % 3, (own + 2) % 3, {}, width);
  const int third = kX + kY + kZ - own - known;
  const Value removed = domain(own).value(inference.atom.index);
  const Past then = past(known, inference);
  then.describe(reason);
  const auto citePartner = [&](Value v, const std::array<Value, 3>& coeffs) {
    const Value rest = offset_ - coeffs[own] * removed - coeffs[known] * v;
    reason.push_back(!engine().equals(var(third), rest * coeffs[third]));
  };
  for (Index a = then.lo; a <= then.hi; ++a) {
    if (!then.contains(a)) continue;
    citePartner(then.value(a), {1, -1, -1});
    if (absolute_) citePartner(then.value(a), {1, -1, 1});
  }
}

template void Difference<Word>::explain(const Inference&, Reason&);
template void Difference<DoubleWord>::explain(const Inference&, Reason&);

}  // namespace mini
