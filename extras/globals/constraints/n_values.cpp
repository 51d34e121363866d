// nValues: the number of distinct values that are not excepted passes the condition.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct NValues {
  List items;
  List except;
  Condition condition;

  bool holds(const Solution& s) const {
    vector<Value> values = valuesIn(s, items);
    for (const Value v : valuesIn(s, except)) std::erase(values, v);
    return passes(countDistinct(values), condition, s);
  }

  // A sum of one literal for each value: some item has it. If there are more values than items,
  // one for each item instead: it is the first with its value. So the size is at most items^2, and
  // it prunes little until items are fixed.
  void lower(Lowering& out) const {
    const List xs = named(out, items);
    const IntSet values = valuesOf(out, xs) & ~IntSet(mapped(except, &Expr::value));
    const bool fewValues = values.size() <= kValuesPerItem * ssize(xs);
    const List counted = fewValues ? valuesTaken(out, xs, values) : firstTakers(out, xs);
    out.require(condition.on(join(Op::Add, counted)));
  }

  static List valuesTaken(Lowering& out, const List& xs, const IntSet& values) {
    out.reserve(Int128{ssize(xs)} * values.size());
    return mapped(values.values(), [&](Value v) { return isAmong(out, v, xs); });
  }

  List firstTakers(Lowering& out, const List& xs) const {
    out.reserve(Int128{ssize(xs)} * (ssize(xs) + ssize(except)));
    List firsts;
    List earlier = except;
    for (const Expr& x : xs) {
      firsts.push_back(literalOf(out, !isAmong(out, x, earlier)));
      earlier.push_back(x);
    }
    return firsts;
  }

  static constexpr Value kValuesPerItem = 8;  // a literal on a value is far cheaper than on a pair
};

}  // namespace

CustomConstraint readNValues(const Node& node) {
  node.expect("", "list except condition");
  const NValues c = {node.mainList(), optionalItems(node, "except"),
                     Condition::of(node.required("condition"))};
  if (!all_of(c.except, isConstant)) node.required("except").fail("must hold integers");
  return make({c.items, c.condition.operands()}, c);
}

}  // namespace mini::globals
