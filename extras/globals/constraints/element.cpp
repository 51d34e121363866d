// <element> on a list, with or without an index, or on a matrix.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

Expr fromZero(const Expr& index, Value start) { return start == 0 ? index : index - start; }

Condition conditionOf(const Node& node) {
  const Node value = node.optional("value");
  if (!value) return Condition::of(node.required("condition"));
  if (node.hasChild("condition")) value.fail("cannot go with <condition>");
  return {Op::Eq, value.items(1)[0]};
}

Expr listElement(const Node& node) {
  node.expect("", "list index value condition");
  const Node source = node.required("list", "startIndex");
  const Node index = node.optional("index", "rank");
  const List items = source.items();
  if (items.empty()) source.fail("is empty");
  const Condition condition = conditionOf(node);
  const auto passes = [&](const Expr& item) { return condition.on(item); };
  if (!index) return join(Op::Or, mapped(items, passes));
  const Expr position = fromZero(index.items(1)[0], source.number("startIndex", 0));
  const string_view rank = index.attribute("rank", "any");
  if (rank != "any" && rank != "first" && rank != "last")
    index.fail("has the unknown rank ", quote(rank));
  List parts;
  parts.push_back(condition.on(prefixed(Op::At, position, items)));
  for (Value i = 0; rank != "any" && i < ssize(items); ++i)
    parts.push_back(!passes(items[i]) || (rank == "first" ? position <= i : position >= i));
  return join(Op::And, std::move(parts));
}

// A row outside the matrix leads outside the list of cells; a column has to be checked.
Expr matrixElement(const Node& node) {
  node.expect("", "matrix index value condition");
  const Node source = node.required("matrix", "startRowIndex startColIndex");
  const vector<List> rows = rowsOf(source);
  const Value width = ssize(rows[0]);
  const List indices = node.required("index").items(2);
  const Expr row = fromZero(indices[0], source.number("startRowIndex", 0));
  const Expr column = fromZero(indices[1], source.number("startColIndex", 0));
  List cells;
  for (const List& line : rows) cells.insert(cells.end(), line.begin(), line.end());
  const Expr cell = prefixed(Op::At, row * width + column, std::move(cells));
  return column >= 0 && column < width && conditionOf(node).on(cell);
}

}  // namespace

Expr readAnyElement(const Node& node) {
  return node.hasChild("matrix") ? matrixElement(node) : listElement(node);
}

}  // namespace mini::globals
