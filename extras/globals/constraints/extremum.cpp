// minimum and maximum: the least or the greatest item passes the condition.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Extremum {
  Op op;
  List items;
  Condition condition;

  bool holds(const Solution& s) const {
    const auto [least, greatest] = ranges::minmax(valuesIn(s, items));
    return passes(op == Op::Min ? least : greatest, condition, s);
  }

  // The operator of intension: an inequality for each item, and a clause that one of them is
  // tight. That is linear in size. extras/globals/propagators/extremum.h makes it bounds
  // consistent.
  void lower(Lowering& out) const { out.require(condition.on(join(op, items))); }
};

}  // namespace

CustomConstraint readExtremum(const Node& node) {
  node.expect("", "list condition");
  const Op op = node.name() == "minimum" ? Op::Min : Op::Max;
  const Extremum c = {op, node.mainList(), Condition::of(node.required("condition"))};
  if (c.items.empty()) node.fail("has an empty list");
  return make({c.items, c.condition.operands()}, c);
}

}  // namespace mini::globals
