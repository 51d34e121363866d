// <allDifferent> on a list, on several lists or on a matrix, each perhaps with <except>.
#include "xcsp/forms.h"

namespace mini {
namespace {

// An item that takes an excepted value is mapped to a spare value of its own.
Expr different(List items, const Node& except) {
  if (!except) return join(Op::Ne, std::move(items));
  const List excepted = except.items();
  except.where().limit("the expanded size", Int128{ssize(items)} * ssize(excepted), kMaxCells);
  Value spare = 0;
  for (const Expr& item : items)
    spare = std::max(spare, except.instance().rangeOf(item, except.line()).hi);
  for (Expr& item : items) {
    ++spare;
    item = Expr(Op::If, {prefixed(Op::In, item, excepted), spare, item});
  }
  return join(Op::Ne, std::move(items));
}

Expr differentLists(const Node& node, const vector<List>& lists, const vector<List>& excepted) {
  const Int128 size = Int128{ssize(lists[0])} * lists.size() * lists.size() * (excepted.size() + 1);
  node.where().limit("the expanded size", size, kMaxCells);
  List pairs;
  for (size_t i = 0; i < lists.size(); ++i) {
    const auto matches = [&](const List& row) { return itemwise(Op::Eq, Op::And, lists[i], row); };
    const Expr excused = join(Op::Or, mapped(excepted, matches));
    for (size_t j = 0; j < i; ++j)
      pairs.push_back(itemwise(Op::Ne, Op::Or, lists[i], lists[j]) || excused);
  }
  return join(Op::And, std::move(pairs));
}

Expr differentLines(const vector<List>& rows, const Node& except) {
  List lines = mapped(rows, [&](const List& row) { return different(row, except); });
  for (size_t j = 0; j < rows[0].size(); ++j)
    lines.push_back(different(mapped(rows, [&](const List& row) { return row[j]; }), except));
  return join(Op::And, std::move(lines));
}

}  // namespace

pair<vector<List>, vector<List>> readLists(const Node& node) {
  const vector<Node> children = node.children("list");
  const size_t length = children[0].items().size();
  const auto lists = mapped(children, [&](const Node& n) { return n.expect("").items(length); });
  const Node except = node.optional("except");
  const vector<List> excepted = except ? except.text().rows() : vector<List>();
  if (except && excepted[0].size() != length) except.fail("has tuples of the wrong length");
  return {lists, excepted};
}

Expr readAllDifferent(const Node& node) {
  const bool isMatrix = node.hasChild("matrix");
  node.expect("", isMatrix ? "matrix except" : "list except");
  const Node except = node.optional("except");
  if (isMatrix) return differentLines(node.required("matrix").text().rows(), except);
  if (node.children("list").size() <= 1) return different(node.mainList(), except);
  const auto [lists, excepted] = readLists(node);
  return differentLists(node, lists, excepted);
}

}  // namespace mini
