// cardinality: each listed value occurs as often as is asked. If it is closed, no other occurs.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Cardinality {
  List items;
  List values;
  List least;  // by value: how often it occurs
  List most;
  bool closed;

  bool holds(const Solution& s) const {
    const vector<Value> taken = valuesIn(s, items);
    const vector<Value> listed = valuesIn(s, values);
    for (size_t j = 0; j < listed.size(); ++j) {
      const Value count = ranges::count(taken, listed[j]);
      if (count < s[least[j]] || count > s[most[j]]) return false;
    }
    return !closed || all_of(taken, [&](Value v) { return ranges::count(listed, v) > 0; });
  }

  // A sum of literals for each value, items * values in all. A flow would prune more, but the
  // total of the counts gives the commonest part of that.
  void lower(Lowering& out) const {
    out.reserve(Int128{ssize(items)} * ssize(values));
    const List xs = named(out, items);
    const List vs = named(out, values);
    for (size_t j = 0; j < vs.size(); ++j) {
      const Expr count = join(
          Op::Add, mapped(xs, [&](const Expr& x) { return literalOf(out, x == vs[j]); }));
      out.require(count >= least[j]);
      out.require(count <= most[j]);
    }
    if (closed)
      for (const Expr& x : xs) requireAny(out, mapped(vs, [&](const Expr& v) { return x == v; }));
    const IntSet listed(mapped(vs, &Expr::value));
    if (!all_of(vs, isConstant) || listed.size() < ssize(vs)) return;
    out.require(join(Op::Add, least) <= ssize(xs));
    const auto isCovered = [&](const Expr& x) { return (out.domainOf(x) & ~listed).size() == 0; };
    if (closed || all_of(xs, isCovered)) out.require(join(Op::Add, most) >= ssize(xs));
  }
};

}  // namespace

CustomConstraint readCardinality(const Node& node) {
  node.expect("", "list values occurs");
  const Node values = node.required("values", "closed");
  const Node occurs = node.required("occurs");
  Cardinality c = {.items = node.mainList(),
                   .values = values.items(),
                   .closed = flagOf(values, "closed", false)};
  for (Parser in = occurs.text(); in.more();) {
    const auto known = ssize(c.least);
    in.item(c.least);
    if (in.accept("..")) c.most.push_back(in.expression());
    else c.most.insert(c.most.end(), c.least.begin() + known, c.least.end());
  }
  if (c.least.size() != c.values.size() || c.most.size() != c.values.size())
    occurs.fail("has ", c.least.size(), " item(s) instead of ", c.values.size());
  return make({c.items, c.values, c.least, c.most}, c);
}

}  // namespace mini::globals
