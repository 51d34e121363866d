// clause: at least one of the literals, b or not(b), is true.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Clause {
  List literals;

  bool holds(const Solution& s) const { return ranges::count(valuesIn(s, literals), 1) > 0; }

  // The engine has clauses of its own.
  void lower(Lowering& out) const { requireAny(out, literals); }
};

}  // namespace

CustomConstraint readClause(const Node& node) {
  const Clause c = {node.expect("", "list").mainList()};
  return make({c.literals}, c);
}

}  // namespace mini::globals
