// precedence: a listed value may occur only after the one listed before it has occurred.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Precedence {
  List items;
  vector<Value> values;
  bool covered = false;     // every listed value must occur
  bool exhaustive = false;  // no other value may

  bool holds(const Solution& s) const {
    size_t seen = 0;
    for (const Value v : valuesIn(s, items)) {
      const auto place = static_cast<size_t>(ranges::find(values, v) - values.begin());
      if (place == values.size() && !exhaustive) continue;
      if (place == values.size() || place > seen) return false;
      if (place == seen) ++seen;
    }
    return !covered || seen == values.size();
  }

  // For each value and position, a literal says that the value has occurred by then. The size is
  // items * values, and each pair of neighbouring values is arc consistent (Law and Lee, CP 2004).
  void lower(Lowering& out) const {
    out.reserve(Int128{ssize(items)} * ssize(values));
    const List xs = named(out, items);
    for (size_t k = 0; k < values.size(); ++k) {
      Expr occurred = 0;
      for (const Expr& x : xs) {
        if (k + 1 < values.size()) requireAny(out, {occurred, x != values[k + 1]});
        occurred = literalOf(out, occurred || x == values[k]);
      }
      if (covered) out.require(occurred);
    }
    if (exhaustive)
      for (const Expr& x : xs) out.require(x <= values.back());
  }
};

// Of the sorted union of the domains, n items can reach only the first n.
vector<Value> firstValues(const Node& node, const List& items) {
  vector<Range> all;
  for (const Expr& item : items) {
    if (isVariable(item))
      ranges::copy(node.instance().domainOf(item.value).ranges(), std::back_inserter(all));
    else all.push_back(node.instance().rangeOf(item, node.line()));
  }
  return IntSet(all).values(ssize(items));
}

}  // namespace

CustomConstraint readPrecedence(const Node& node) {
  node.expect("", "list values");
  const List items = node.mainList();
  const Node listed = node.optional("values", "covered");
  if (!listed) return make({items}, Precedence{items, firstValues(node, items), false, true});
  const vector<Value> values = constantsOf(listed, listed.items());
  if (countDistinct(values) < ssize(values)) listed.fail("lists a value twice");
  return make({items}, Precedence{items, values, flagOf(listed, "covered", false)});
}

}  // namespace mini::globals
