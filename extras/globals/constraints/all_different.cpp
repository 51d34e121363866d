// allDifferent on a matrix, or on a short list with <except>.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

// An item that takes an excepted value is mapped to a spare value of its own.
Expr different(List items, const Node& except) {
  if (!except) return join(Op::Ne, std::move(items));
  const List excepted = except.items();
  except.instance().expansion().expect(Int128{ssize(items)} * ssize(excepted), except.where());
  Value spare = 0;
  for (const Expr& item : items)
    spare = std::max(spare, except.instance().rangeOf(item, except.line()).hi);
  for (Expr& item : items) {
    ++spare;
    item = Expr(Op::If, {prefixed(Op::In, item, excepted), spare, item});
  }
  return join(Op::Ne, std::move(items));
}

}  // namespace

Expr readAnyAllDifferent(const Node& node) {
  const bool isMatrix = node.hasChild("matrix");
  const Node except =
      node.expect("", isMatrix ? "matrix except" : "list except").optional("except");
  if (!isMatrix) return except ? different(node.mainList(), except) : readAllDifferent(node);
  const vector<List> rows = rowsOf(node.required("matrix"));
  List lines;
  for (const vector<List>& lists : {rows, columnsOf(rows)})
    for (const List& line : lists) lines.push_back(different(line, except));
  return join(Op::And, std::move(lines));
}

}  // namespace mini::globals
