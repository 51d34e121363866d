// flow: each item is the flow on an arc, and what leaves a node less what enters it is its balance.
// The nodes are numbered from the least that an arc names. The total cost may pass a condition.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Flow {
  List flows;
  vector<pair<Value, Value>> arcs;  // between nodes from 0
  vector<Value> balances;
  List weights;
  optional<Condition> cost;

  bool holds(const Solution& s) const {
    vector<Value> outflows(balances.size());
    Value total = 0;
    for (size_t i = 0; i < flows.size(); ++i) {
      outflows[arcs[i].first] += s[flows[i]];
      outflows[arcs[i].second] -= s[flows[i]];
      if (cost) total += s[weights[i]] * s[flows[i]];
    }
    return outflows == balances && (!cost || passes(total, *cost, s));
  }

  // A sum for each node, and one for the cost. The relaxation sees them together.
  void lower(Lowering& out) const {
    const List xs = named(out, flows);
    vector<List> outflows(balances.size());
    for (size_t i = 0; i < xs.size(); ++i) {
      outflows[arcs[i].first].push_back(xs[i]);
      outflows[arcs[i].second].push_back(-1 * xs[i]);
    }
    for (size_t node = 0; node < balances.size(); ++node)
      out.require(join(Op::Add, outflows[node]) == balances[node]);
    if (cost) out.require(cost->on(itemwise(Op::Mul, Op::Add, weights, xs)));
  }
};

vector<pair<Value, Value>> readArcs(const Node& node, Value nodes) {
  vector<Value> ends;
  for (const List& arc : rowsOf(node)) {
    if (arc.size() != 2) node.fail("must hold pairs");
    ranges::copy(constantsOf(node, arc), std::back_inserter(ends));
  }
  const Value first = ranges::min(ends);
  if (Int128{ranges::max(ends)} - first >= nodes) node.fail("names a node that has no balance");
  return mapped(numbersBelow(ends.size() / 2),
                [&](size_t i) { return pair(ends[2 * i] - first, ends[2 * i + 1] - first); });
}

}  // namespace

CustomConstraint readFlow(const Node& node) {
  node.expect("", "list balance arcs weights condition");
  const Node balance = node.required("balance");
  Flow c = {.balances = constantsOf(balance, balance.items())};
  c.arcs = readArcs(node.required("arcs"), ssize(c.balances));
  c.flows = node.required("list").items(c.arcs.size());
  refuseOverflow(node, c.flows);
  refuseOverflow(balance, balance.items());
  if (node.hasChild("weights") || node.hasChild("condition")) {
    c.weights = node.required("weights").items(c.arcs.size());
    c.cost = Condition::of(node.required("condition"));
    refuseOverflow(node, {itemwise(Op::Mul, Op::Add, c.weights, c.flows)});
  }
  return make({c.flows, c.weights, c.cost ? c.cost->operands() : List()}, c);
}

}  // namespace mini::globals
