// items[index] = result (Van Hentenryck and Carillon, 1988), over the scope (index, items..., result). It is arc
// consistent where domains are listed and reasons on bounds elsewhere. Residues, as in AC3rm, make the usual call
// linear in the sizes of the index and the result; the worst case is their product.
#pragma once

#include "engine/engine.h"
#include "model/image.h"

namespace mini {

struct Element : Propagator {
  // The index must be listed, and lie within the items.
  Element(Engine& engine, vector<Var> scope)
      : Propagator(engine, "element", std::move(scope)), result_(arity() - 1), shared_(arity()),
        holders_(domain(result_).bits != nullptr ? domain(result_).capacity : 0) {}

  bool notify(int slot) override { return (slot % result_ != 0 && !has(0, slot - 1)) || schedule(); }

  bool propagate() override {
    engine_.spend(6 * (domain(0).size + (holders_.empty() ? 0 : domain(result_).size)));
    if (!filter(0, [&](int i) { return meetsResult(item(i)); })) return false;
    Range reach = interval::kEmpty;
    for (const int i : domain(0).indices()) reach = interval::hull(reach, {domain(item(i)).min, domain(item(i)).max});
    if (!setMin(result_, reach.lo) || !setMax(result_, reach.hi)) return false;
    if (!holders_.empty() && !filter(result_, [&](int a) { return isHeld(a); })) return false;
    if (!domain(0).fixed()) return true;
    const int slot = item(domain(0).lo);
    if (!setMin(slot, domain(result_).min) || !setMax(slot, domain(result_).max)) return false;
    return domain(slot).bits == nullptr || filter(slot, [&](int a) { return has(result_, domain(slot).value(a)); });
  }

  // An index goes when its item and the result are disjoint. What holds of every possible item holds of the result,
  // and what holds of the result holds of the chosen item.
  void explain(const Inference& inference, Reason& reason) override {
    const int slot = inference.cause.hint;
    if (slot == 0) return disjoint(past(item(inference.atom.index), inference), past(result_, inference), reason);
    const Store::Past index = past(0, inference);
    index.describe(reason);
    for (Index i = index.lo; i <= index.hi; ++i)
      if (index.contains(i)) reason.push_back(transfer(inference.atom, scope[slot == result_ ? item(i) : result_]));
  }

 private:
  int item(Index i) const { return static_cast<int>(domain(0).value(i)) + 1; }
  bool has(int slot, Value v) const { return engine_.contains(scope[slot], domain(slot).find(v)); }

  bool meetsResult(int slot) {
    if (domain(slot).max < domain(result_).min || domain(slot).min > domain(result_).max) return false;
    const int small = domain(slot).size < domain(result_).size ? slot : result_, large = slot + result_ - small;
    if (domain(small).bits == nullptr || (has(slot, shared_[slot]) && has(result_, shared_[slot]))) return true;
    for (const int a : domain(small).indices())
      if (has(large, shared_[slot] = domain(small).value(a))) return true;
    return false;
  }

  bool isHeld(int a) {
    if (testBit(domain(0).bits, holders_[a]) && has(item(holders_[a]), domain(result_).value(a))) return true;
    for (const int i : domain(0).indices())
      if (has(item(holders_[a] = i), domain(result_).value(a))) return true;
    return false;
  }

  // What an atom says of its own variable's value, said of y. Of the bounds that mean the same, it takes the weakest.
  Atom transfer(Atom atom, Var y) const {
    const Domain& d = engine_.domain(atom.var);
    if (atom.rel == Rel::Ge) return engine_.atLeast(y, d.value(atom.index - 1) + 1);
    if (atom.rel == Rel::Le) return engine_.atMost(y, d.value(atom.index + 1) - 1);
    return {y, atom.rel, engine_.domain(y).find(d.value(atom.index))};
  }

  // A fixed value that the other lacks, or a maximum that it exceeds, is the short reason.
  void disjoint(const Store::Past& a, const Store::Past& b, Reason& reason) const {
    for (const auto& [x, y] : {std::tie(a, b), std::tie(b, a)}) {
      const Value top = x.value(x.hi);
      const Atom other = x.fixed() ? !engine_.equals(y.var, top) : engine_.atLeast(y.var, top + 1);
      if (x.fixed() ? y.contains(other.index) : y.lo < other.index) continue;
      return void(reason.insert(reason.end(), {other, {x.var, x.fixed() ? Rel::Eq : Rel::Le, x.hi}}));
    }
    a.describe(reason);
    b.describe(reason);
  }

  int result_;
  vector<Value> shared_;  // by slot: a value last seen in both the item and the result
  vector<int> holders_;   // by value of the result: an index whose item last had it
};

}  // namespace mini
