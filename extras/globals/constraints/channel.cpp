// channel: x[i] = j implies y[j] = i, where y may be x itself; or a list of flags whose only 1 is
// at the position that a value gives.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Numbered {
  List items;
  Value start;  // the number of the first

  Range positions() const { return {start, start + ssize(items) - 1}; }
};

Numbered readNumbered(const Node& list) { return {list.items(), list.number("startIndex", 0)}; }

// A binary clause for each value that points at a cell, which is arc consistent on each pair.
void requirePointsBack(Lowering& out, const Numbered& from, const Numbered& to) {
  const auto [first, last] = to.positions();
  for (Value i = 0; i < ssize(from.items); ++i) {
    const Expr& x = from.items[i];
    out.require(x >= first && x <= last);
    for (const Value j : (out.domainOf(x) & IntSet(first, last)).values())
      requireAny(out, {x != j, to.items[j - first] == from.start + i});
  }
}

struct Inverse {
  Numbered x;
  Numbered y;

  bool holds(const Solution& s) const {
    for (Value i = 0; i < ssize(x.items); ++i) {
      const Value j = s[x.items[i]] - y.start;
      if (j < 0 || j >= ssize(y.items) || s[y.items[j]] != x.start + i) return false;
    }
    return true;
  }

  // The size is the product of the lengths. The allDifferent is implied, and sees Hall sets.
  void lower(Lowering& out) const {
    out.reserve(Int128{ssize(x.items)} * ssize(y.items));
    const Numbered xs = {named(out, x.items), x.start};
    const Numbered ys = {named(out, y.items), y.start};
    requirePointsBack(out, xs, ys);
    if (xs.items.size() == ys.items.size()) requirePointsBack(out, ys, xs);
    out.require(join(Op::Ne, xs.items));
  }
};

struct OneHot {
  Numbered flags;
  Expr position;

  bool holds(const Solution& s) const {
    const vector<Value> values = valuesIn(s, flags.items);
    const Value i = s[position] - flags.start;
    return i >= 0 && i < ssize(values) && values[i] == 1 && ranges::count(values, 1) == 1;
  }

  // Two clauses for each flag, which is arc consistent.
  void lower(Lowering& out) const {
    const Expr v = out.named(position);
    out.require(v >= flags.positions().lo && v <= flags.positions().hi);
    for (Value i = 0; i < ssize(flags.items); ++i) {
      const Expr flag = out.named(flags.items[i]);
      requireAny(out, {v != flags.start + i, flag == 1});
      requireAny(out, {v == flags.start + i, flag != 1});
    }
  }
};

}  // namespace

CustomConstraint readChannel(const Node& node) {
  node.expect("", "list value");
  vector<Numbered> lists;
  if (node.isLeaf()) lists.push_back({node.items(), 0});
  for (const Node& list : node.children("list"))
    lists.push_back(readNumbered(list.expect("startIndex")));
  const Node value = node.optional("value");
  if (lists.empty() || lists.size() > (value ? 1 : 2))
    node.fail("needs one or two <list>, or one and a <value>");
  if (value) return make({lists[0].items, value.items(1)}, OneHot{lists[0], value.items(1)[0]});
  return make(mapped(lists, &Numbered::items), Inverse{lists.front(), lists.back()});
}

}  // namespace mini::globals
