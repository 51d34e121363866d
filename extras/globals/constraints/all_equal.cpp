// allEqual: the items whose value is not excepted are equal.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct AllEqual {
  List items;
  List except;

  bool holds(const Solution& s) const {
    vector<Value> values = valuesIn(s, items);
    for (const Value v : valuesIn(s, except)) std::erase(values, v);
    return countDistinct(values) <= 1;
  }

  // Each item is excepted, or equals the greatest that is not. Linear in size. Without exceptions
  // it is a chain of equations, which loses no pruning.
  void lower(Lowering& out) const {
    const List xs = named(out, items);
    if (except.empty() || xs.empty()) {
      for (size_t i = 1; i < xs.size(); ++i) out.require(xs[i - 1] == xs[i]);
      return;
    }
    out.reserve(Int128{ssize(xs)} * ssize(except));
    Value low = kMaxMagnitude;
    for (const Expr& x : xs) low = std::min(low, out.domainOf(x).min());
    const auto orLow = [&](const Expr& x) {
      return Expr(Op::If, {isAmong(out, x, except), low, x});
    };
    const Expr common = out.named(join(Op::Max, mapped(xs, orLow)));
    for (const Expr& x : xs) requireAny(out, {isAmong(out, x, except), x == common});
  }
};

}  // namespace

CustomConstraint readAllEqual(const Node& node) {
  node.expect("", "list except");
  const AllEqual c = {node.mainList(), optionalItems(node, "except")};
  return make({c.items, c.except}, c);
}

}  // namespace mini::globals
