// circuit: x[i] is the successor of node i, and x[i] = i leaves it out. The other nodes, at least
// two, form one cycle.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

constexpr Value kMaxNodes = 10'000;  // each arc takes a bit or more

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

  void lower(Lowering& out) const {
    const Value n = ssize(successors);
    const List xs = mapped(successors,
                           [&](const Expr& x) { return out.named(start == 0 ? x : x - start); });
    const List nodes = mapped(numbersBelow(n), [](int i) { return Expr(i); });
    for (const Expr& x : xs)
      if (out.domainOf(x).min() < 0 || out.domainOf(x).max() >= n)
        out.require(prefixed(Op::In, x, nodes));
    const List isMember = mapped(numbersBelow(n), [&](int i) { return xs[i] != i; });
    requireAny(out, isMember);
    if (!size.empty()) out.require(join(Op::Add, isMember) == size[0]);
    if (n < 2) return;
    out.require(join(Op::Ne, xs));
    out.add({flat::Circuit{numbersOf(out, xs)}});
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
  node.where().limit("the number of nodes of a circuit", ssize(c.successors), kMaxNodes);
  return make({c.successors, c.size}, c);
}

}  // namespace mini::globals
