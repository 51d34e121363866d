// lex: each list stands in the order to the next, decided by their first difference. In a matrix,
// that holds of the rows and of the columns.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

// Before the lists are copied.
void refuseTooManyPairs(const Node& node, Int128 pairs) {
  constexpr Value kTermsPerPair = 8 * Expansion::kTermsPerPrimitive;
  node.instance().expansion().expect(pairs * kTermsPerPair, node.where());
}

// One literal for each position says that the lists agree before it. That is linear in size, and
// as strong as the propagator of Frisch et al. (CP 2002) if no variable repeats.
void requireBefore(Lowering& out, const List& a, const List& b, bool strict) {
  Expr tied = 1;
  for (size_t i = 0; i < a.size(); ++i) {
    requireAny(out, {!tied, a[i] <= b[i]});
    tied = literalOf(out, tied && a[i] >= b[i]);
  }
  if (strict) out.require(!tied);
}

struct Lex {
  vector<vector<List>> chains;
  Op op;

  bool holds(const Solution& s) const {
    for (const vector<List>& lists : chains)
      for (size_t i = 1; i < lists.size(); ++i)
        if (!isOrdered(op, valuesIn(s, lists[i - 1]), valuesIn(s, lists[i]))) return false;
    return true;
  }

  void lower(Lowering& out) const {
    const bool strict = op == Op::Lt || op == Op::Gt;
    for (const vector<List>& chain : chains) {
      vector<List> lists = mapped(chain, [&](const List& list) { return named(out, list); });
      if (op == Op::Ge || op == Op::Gt) ranges::reverse(lists);
      for (size_t i = 1; i < lists.size(); ++i) requireBefore(out, lists[i - 1], lists[i], strict);
    }
  }
};

}  // namespace

CustomConstraint readLex(const Node& node) {
  if (node.hasChild("matrix")) {
    const vector<List> rows = rowsOf(node.expect("", "matrix operator").required("matrix"));
    refuseTooManyPairs(node, Int128{2} * (rows.size() - 1) * (rows[0].size() - 1));
    return make(rows, Lex{{rows, columnsOf(rows)}, orderOf(node)});
  }
  const vector<Node> children = node.expect("", "list operator").children("list");
  if (children.empty()) node.fail("needs a <matrix> or a <list>");
  const size_t length = children[0].items().size();
  refuseTooManyPairs(node, Int128{length} * (children.size() - 1));
  const auto lists = mapped(children,
                            [&](const Node& child) { return child.expect("").items(length); });
  return make(lists, Lex{{lists}, orderOf(node)});
}

}  // namespace mini::globals
