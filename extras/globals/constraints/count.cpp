// count: the number of items that equal one of the values passes the condition.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Count {
  List items;
  List values;
  Condition condition;

  bool holds(const Solution& s) const {
    const vector<Value> wanted = valuesIn(s, values);
    const auto isWanted = [&](Value v) { return ranges::count(wanted, v) > 0; };
    return passes(ranges::count_if(valuesIn(s, items), isWanted), condition, s);
  }

  // A sum of one literal for each item. With constant values it is arc consistent.
  void lower(Lowering& out) const {
    out.reserve(Int128{ssize(items)} * ssize(values));
    const List wanted = named(out, values);
    const auto isWanted = [&](const Expr& item) { return isAmong(out, out.named(item), wanted); };
    out.require(condition.on(join(Op::Add, mapped(items, isWanted))));
  }
};

}  // namespace

CustomConstraint readCount(const Node& node) {
  node.expect("", "list values condition");
  const Count c = {node.mainList(), node.required("values").items(),
                   Condition::of(node.required("condition"))};
  return make({c.items, c.values, c.condition.operands()}, c);
}

}  // namespace mini::globals
