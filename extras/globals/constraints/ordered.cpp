// ordered: x[i] + length[i] op x[i + 1], for each i.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Ordered {
  List items;
  List lengths;
  Op op;

  bool holds(const Solution& s) const {
    for (size_t i = 0; i + 1 < items.size(); ++i)
      if (!isOrdered(op, s[items[i]] + s[lengths[i]], s[items[i + 1]])) return false;
    return true;
  }

  // A chain of inequalities, which loses no pruning.
  void lower(Lowering& out) const {
    const List xs = named(out, items);
    for (size_t i = 0; i + 1 < xs.size(); ++i)
      out.require(Expr::of(op, xs[i] + lengths[i], xs[i + 1]));
  }
};

}  // namespace

CustomConstraint readOrdered(const Node& node) {
  node.expect("", "list lengths operator");
  const List items = node.mainList();
  const Node lengths = node.optional("lengths");
  const size_t gaps = std::max<size_t>(items.size(), 1) - 1;
  const List given = lengths ? lengths.items(gaps) : List();
  return make({items, given}, Ordered{items, lengths ? given : List(gaps), orderOf(node)});
}

}  // namespace mini::globals
