// circuit: x[i] is the successor of node i, and x[i] = i leaves it out. The other nodes, at least
// two, form one cycle.
#include "extras/globals/globals.h"

namespace mini::globals {
namespace {

struct Circuit {
  List successors;
  List size;    // one item, or none
  Value start;  // the number of the first node

  bool holds(const Solution& s) const {
    vector<Value> next = valuesIn(s, successors);
    vector<Value> members;
    for (Value i = 0; i < ssize(next); ++i) {
      next[i] -= start;
      if (next[i] < 0 || next[i] >= ssize(next)) return false;
      if (next[i] != i) members.push_back(i);
    }
    if (members.empty() || (!size.empty() && s[size[0]] != ssize(members))) return false;
    Value steps = 1;
    for (Value at = next[members[0]]; at != members[0] && steps <= ssize(members); at = next[at])
      ++steps;
    return steps == ssize(members);
  }

  // Each node has a place on the tour, and its successor has the next one, or else the first (after
  // Miller, Tucker and Zemlin, 1960). That is an element for each node, so the size is nodes^2. A
  // subtour that misses the first node fails once it closes.
  void lower(Lowering& out) const {
    const Value n = ssize(successors);
    out.reserve(Int128{n} * n);
    const List xs = mapped(successors,
                           [&](const Expr& x) { return out.named(start == 0 ? x : x - start); });
    out.require(join(Op::Ne, xs));
    const List isMember = mapped(numbersBelow(n),
                                 [&](int i) { return out.named(literalOf(out, xs[i] != i)); });
    const Expr members = out.named(join(Op::Add, isMember));
    out.require(members >= 2);
    if (!size.empty()) out.require(members == size[0]);
    const List places = placesOf(out, isMember, members);
    for (Value i = 0; i < n; ++i) {
      const Expr step = Expr(Op::If, {places[i] == members, 1, places[i] + isMember[i]});
      out.require(out.named(step) == prefixed(Op::At, xs[i], places));
    }
  }

  // The lowest member comes first, and the nodes left out follow the members in their own order, so
  // that a circuit has just one numbering.
  static List placesOf(Lowering& out, const List& isMember, const Expr& members) {
    List places;
    Expr leftOut = 0;  // so far
    for (Value i = 0; i < ssize(isMember); ++i) {
      const Expr place = out.auxiliary({1, ssize(isMember)});
      requireAny(out, {!isMember[i], leftOut < i, place == 1});
      requireAny(out, {!isMember[i], place <= members});
      leftOut = out.named(leftOut + 1 - isMember[i]);
      requireAny(out, {isMember[i], place == members + leftOut});
      places.push_back(place);
    }
    out.require(join(Op::Ne, places));
    return places;
  }
};

}  // namespace

CustomConstraint readCircuit(const Node& node) {
  node.expect("startIndex", "list size");
  const Node list = node.isLeaf() ? node : node.required("list", "startIndex");
  const Circuit c = {.successors = list.items(),
                     .size = node.hasChild("size") ? node.required("size").items(1) : List(),
                     .start = list.number("startIndex", node.number("startIndex", 0))};
  if (c.successors.empty()) node.fail("has an empty list");
  return make(node, {c.successors, c.size}, c);
}

}  // namespace mini::globals
