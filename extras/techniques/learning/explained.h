// Why each of the classic propagators made an inference, in fewer atoms than its whole scope has.
#pragma once

#include "extras/techniques/learning/table_reasons.h"
#include "extras/techniques/propagators/difference.h"
#include "propagators/all_different_value.h"
#include "propagators/element.h"
#include "propagators/not_equal.h"

namespace mini {

inline Past pastOf(const Propagator& p, int slot, const Inference& inference) {
  return inference.history->past(p.scope()[slot], inference.time);
}

inline void giveReason(const Store& /*store*/, const NotEqual& p, const Inference& inference,
                       Reason& reason) {
  for (const int slot : p.slots())
    if (slot != inference.cause.hint) pastOf(p, slot, inference).describe(reason);
}

inline void giveReason(const Store& /*store*/, const AllDifferentValue& p,
                       const Inference& inference, Reason& reason) {
  pastOf(p, inference.cause.hint, inference).describe(reason);
}

// What an atom says of its own variable's value, said of y. Of the bounds that mean the same, it
// takes the weakest.
inline Atom transferred(const Store& store, Atom atom, Var y) {
  const Domain& d = store.domain(atom.var);
  if (atom.rel == Rel::Ge) return store.atLeast(y, d.value(atom.index - 1) + 1);
  if (atom.rel == Rel::Le) return store.atMost(y, d.value(atom.index + 1) - 1);
  return {y, atom.rel, store.domain(y).find(d.value(atom.index))};
}

// The short reason for two disjoint domains, if there is one: x had one value, which y lacked, or
// all its values were below y's.
inline bool explainBelow(const Store& store, const Past& x, const Past& y, Reason& reason) {
  const Value top = x.value(x.hi);
  const Atom aboutY = x.fixed() ? !store.equals(y.var, top) : store.atLeast(y.var, top + 1);
  if (x.fixed() ? y.contains(aboutY.index) : y.lo < aboutY.index) return false;
  reason.push_back(aboutY);
  reason.push_back({x.var, x.fixed() ? Rel::Eq : Rel::Le, x.hi});
  return true;
}

// An index goes when its item and the result are disjoint. What holds of every possible item holds
// of the result, and what holds of the result holds of the chosen item.
inline void giveReason(const Store& store, const Element& p, const Inference& inference,
                       Reason& reason) {
  const int slot = inference.cause.hint;
  if (slot == Element::kIndex) {
    const Past item = pastOf(p, p.itemAt(inference.atom.index), inference);
    const Past result = pastOf(p, p.result(), inference);
    if (explainBelow(store, item, result, reason) || explainBelow(store, result, item, reason))
      return;
    item.describe(reason);
    result.describe(reason);
    return;
  }
  const Past index = pastOf(p, Element::kIndex, inference);
  index.describe(reason);
  for (Index i = index.lo; i <= index.hi; ++i) {
    if (!index.contains(i)) continue;
    const Var other = p.scope()[slot == p.result() ? p.itemAt(i) : p.result()];
    reason.push_back(transferred(store, inference.atom, other));
  }
}

// The narrower of the other two domains, and for each of its values the absence of a partner in the
// third.
template <class Mask>
void giveReason(const Store& store, const Difference<Mask>& p, const Inference& inference,
                Reason& reason) {
  const auto width = [&](int slot) {
    const Past then = pastOf(p, slot, inference);
    return then.hi - then.lo;
  };
  const int own = inference.cause.hint;
  const int known = std::ranges::min((own + 1) % 3, (own + 2) % 3, {}, width);
  const int third = p.kX + p.kY + p.kZ - own - known;
  const Value removed = store.domain(inference.atom.var).value(inference.atom.index);
  const Past then = pastOf(p, known, inference);
  then.describe(reason);
  const auto citePartner = [&](Value v, const std::array<Value, 3>& coeffs) {
    const Value rest = p.offset() - coeffs[own] * removed - coeffs[known] * v;
    reason.push_back(!store.equals(p.scope()[third], rest * coeffs[third]));
  };
  for (Index a = then.lo; a <= then.hi; ++a) {
    if (!then.contains(a)) continue;
    citePartner(then.value(a), {1, -1, -1});
    if (p.isAbsolute()) citePartner(then.value(a), {1, -1, 1});
  }
}

// A classic propagator, as it is, that gives those reasons.
template <class Classic> class Explained final : public Classic {
 public:
  using Classic::Classic;

  void explain(const Inference& inference, Reason& reason) override {
    giveReason(this->engine(), *this, inference, reason);
  }
};

template <class Algorithm> class ExplainedTable final : public Algorithm {
 public:
  ExplainedTable(Engine& engine, shared_ptr<TableReasons> reasons, const auto&... table)
      : Algorithm(engine, table...), reasons_(std::move(reasons)) {}

  void explain(const Inference& inference, Reason& reason) override {
    reasons_->explain(*this, inference, reason);
  }

 private:
  shared_ptr<TableReasons> reasons_;
};

}  // namespace mini
