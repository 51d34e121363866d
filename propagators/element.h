// items[index] = result (Van Hentenryck and Carillon, 1988), over the scope (index, items..., result). It is arc
// consistent where domains are listed and reasons on bounds elsewhere. Residues, as in AC3rm, make the usual call
// linear in the sizes of the index and the result; the worst case is their product.
#pragma once

#include "engine/engine.h"

namespace mini {

class Element : public Propagator {
 public:
  // The index must be listed, and lie within the items.
  Element(Engine& engine, std::vector<Var> scope)
      : Propagator(engine, "element", std::move(scope)), result_(arity() - 1), shared_(arity()) {
    holders_.resize(domain(result_).bits != nullptr ? domain(result_).capacity : 0, static_cast<int>(domain(0).lo));
  }

  bool notify(int slot) override { return (slot % result_ != 0 && !has(0, slot - 1)) || schedule(); }

  bool propagate() override {
    Value min = std::numeric_limits<Value>::max(), max = -min;
    engine_.spend(4 * (domain(0).size + (holders_.empty() ? 0 : domain(result_).size)));
    for (const int i : domain(0)) {
      if (!meetsResult(item(i)) && !remove(0, i)) return false;
    }
    for (const int i : domain(0)) std::tie(min, max) = std::pair(std::min(min, domain(item(i)).min), std::max(max, domain(item(i)).max));
    if (!setMin(result_, min, result_) || !setMax(result_, max, result_)) return false;
    if (!holders_.empty()) {
      for (const int a : domain(result_)) {
        if (!isHeld(a) && !remove(result_, a)) return false;
      }
    }
    return !domain(0).fixed() || copyResultTo(item(domain(0).lo));
  }

  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    const Store::Past index = past(0, inference);
    if (inference.cause.hint == 0) return explainDisjoint(past(item(inference.atom.index), inference), past(result_, inference), reason);
    index.describe(reason);
    if (inference.cause.hint != result_) return reason.push_back(engine_.transfer(inference.atom, scope_[result_]));
    for (Index i = index.lo; i <= index.hi; ++i) {
      if (index.contains(i)) reason.push_back(engine_.transfer(inference.atom, scope_[item(i)]));
    }
  }

 private:
  int item(Index i) const { return static_cast<int>(domain(0).value(i)) + 1; }
  bool has(int slot, Value v) const { return engine_.contains(scope_[slot], domain(slot).find(v)); }

  bool meetsResult(int slot) {
    if (domain(slot).max < domain(result_).min || domain(slot).min > domain(result_).max) return false;
    if (has(slot, shared_[slot]) && has(result_, shared_[slot])) return true;
    const int small = domain(slot).size < domain(result_).size ? slot : result_, large = slot + result_ - small;
    if (domain(small).bits == nullptr) return true;
    for (const int a : domain(small)) {
      if (has(large, shared_[slot] = domain(small).value(a))) return true;
    }
    return false;
  }

  bool isHeld(int a) {
    const Value v = domain(result_).value(a);
    if (testBit(domain(0).bits, holders_[a]) && has(item(holders_[a]), v)) return true;
    for (const int i : domain(0)) {
      if (has(item(holders_[a] = i), v)) return true;
    }
    return false;
  }

  bool copyResultTo(int slot) {
    if (!setMin(slot, domain(result_).min, slot) || !setMax(slot, domain(result_).max, slot)) return false;
    if (domain(slot).bits == nullptr) return true;
    for (const int a : domain(slot)) {
      if (!has(result_, domain(slot).value(a)) && !remove(slot, a)) return false;
    }
    return true;
  }

  void explainDisjoint(const Store::Past& a, const Store::Past& b, std::vector<Atom>& reason) const {
    for (const auto& [x, y] : {std::tie(a, b), std::tie(b, a)}) {
      const Atom own = x.fixed() ? Atom{x.var, Rel::Eq, x.lo} : x.upper(), other = !engine_.transfer(own, y.var);
      if (engine_.isTrue(other) && engine_.since(other) < a.time) return void(reason.insert(reason.end(), {own, other}));
    }
    a.describe(reason);
    b.describe(reason);
  }

  int result_;
  std::vector<Value> shared_;  // by slot: a value last seen in both the item and the result
  std::vector<int> holders_;   // by value of the result: an index whose item last had it
};

}  // namespace mini
