// minimumArg and maximumArg: the position of an extreme item passes the condition. It is that of
// the first such item, of the last, or of any.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct ExtremumArg {
  Op op;
  List items;
  Condition condition;
  string rank;

  bool holds(const Solution& s) const {
    const vector<Value> values = valuesIn(s, items);
    const Value extreme = op == Op::Min ? ranges::min(values) : ranges::max(values);
    vector<Value> positions;
    for (Value i = 0; i < ssize(values); ++i)
      if (values[i] == extreme) positions.push_back(i);
    if (rank != "any") positions = {rank == "first" ? positions.front() : positions.back()};
    return any_of(positions, [&](Value i) { return passes(i, condition, s); });
  }

  // One clause over the positions: it passes, its item is extreme, and, with a rank, no earlier one
  // is. Linear in size; the position prunes the bounds of the items, and they prune it.
  void lower(Lowering& out) const {
    const List xs = named(out, items);
    const Expr extreme = out.named(join(op, xs));
    vector<int> order = numbersBelow(xs.size());
    if (rank == "last") ranges::reverse(order);
    Expr beaten = 0;
    List options;
    for (const int i : order) {
      const Expr isExtreme = literalOf(out, op == Op::Min ? xs[i] <= extreme : xs[i] >= extreme);
      options.push_back(condition.on(i) && isExtreme && !beaten);
      if (rank != "any") beaten = literalOf(out, beaten || isExtreme);
      if (condition.op() == Op::Eq) requireAny(out, {!condition.on(i), options.back()});
    }
    requireAny(out, options);
  }
};

}  // namespace

CustomConstraint readExtremumArg(const Node& node) {
  node.expect("rank", "list condition");
  const Node list = node.required("list", "startIndex");
  const ExtremumArg c = {.op = node.name() == "minimumArg" ? Op::Min : Op::Max,
                         .items = list.items(),
                         .condition = Condition::of(node.required("condition")),
                         .rank = string(node.attribute("rank", "any"))};
  if (list.number("startIndex", 0) != 0)
    list.where().unsupported("<", node.name(), "> with a startIndex other than 0");
  if (c.items.empty()) list.fail("is empty");
  if (c.rank != "any" && c.rank != "first" && c.rank != "last")
    node.fail("has the unknown rank ", quote(c.rank));
  return make({c.items, c.condition.operands()}, c);
}

}  // namespace mini::globals
