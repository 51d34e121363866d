// knapsack: the total weight of the amounts passes one condition, and their total profit another.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Total {
  vector<Value> coeffs;
  Condition condition;
};

struct Knapsack {
  List amounts;
  vector<Total> totals;

  bool holds(const Solution& s) const {
    const vector<Value> values = valuesIn(s, amounts);
    return all_of(totals, [&](const Total& total) {
      const Value sum = std::inner_product(values.begin(), values.end(), total.coeffs.begin(),
                                           Value{0});
      return passes(sum, total.condition, s);
    });
  }

  // Two sums, each bounds consistent. The relaxation sees them together.
  void lower(Lowering& out) const {
    const List xs = named(out, amounts);
    for (const auto& [coeffs, condition] : totals) out.require(condition.on(weighted(coeffs, xs)));
  }

  static Expr weighted(const vector<Value>& coeffs, const List& xs) {
    return itemwise(Op::Mul, Op::Add, List(coeffs.begin(), coeffs.end()), xs);
  }
};

}  // namespace

CustomConstraint readKnapsack(const Node& node) {
  const vector<Node> conditions =
      node.expect("", "list weights profits condition").children("condition");
  if (conditions.size() != 2) node.fail("needs two <condition>: on the weight, and on the profit");
  Knapsack c = {node.mainList()};
  for (const char* tag : {"weights", "profits"}) {
    const Node coeffs = node.required(tag);
    const Condition condition = Condition::of(conditions[c.totals.size()].expect(""));
    c.totals.push_back({constantsOf(coeffs, coeffs.items(c.amounts.size())), condition});
    node.instance().rangeOf(Knapsack::weighted(c.totals.back().coeffs, c.amounts),
                            coeffs.line());  // refuses overflow
  }
  return make({c.amounts, c.totals[0].condition.operands(), c.totals[1].condition.operands()}, c);
}

}  // namespace mini::globals
