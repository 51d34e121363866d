// <extension>. A unary table, which is written like a domain, becomes a predicate.
#include "xcsp/forms.h"

namespace mini {
namespace {

constexpr Value kMostMembers = 10'000;

// Only the part of the set that the subject can reach is spelt out, and long ranges never are.
Expr within(const Expr& subject, const IntSet& set, const Node& node) {
  const Range reach = node.instance().rangeOf(subject, node.line());
  const IntSet values = set & IntSet(reach.lo, reach.hi);
  if (values.size() <= kMostMembers) {
    const vector<Value> members = values.values();
    return prefixed(Op::In, subject, List(members.begin(), members.end()));
  }
  const auto covers = [&](Range range) { return subject >= range.lo && subject <= range.hi; };
  return join(Op::Or, mapped(values.ranges(), covers));
}

}  // namespace

Constraint ExtensionReader::read(const Node& node) {
  const bool allowed = !node.hasChild("conflicts");
  node.expect("type", allowed ? "list supports" : "list conflicts");
  if (node.has("type")) node.where().unsupported("a table of type ", quote(node.attribute("type")));
  List scope = node.required("list").items();
  if (scope.empty()) node.fail("has an empty <list>");
  const Node tuples = node.required(allowed ? "supports" : "conflicts");
  if (scope.size() == 1 && !tuples.text().sees("(")) {
    const IntSet listed = tuples.text().ranges();
    return {.expr = within(scope[0], allowed ? listed : ~listed, node)};
  }
  const shared_ptr<const Table> table = tableOf(tuples, scope.size());
  return {.columns = std::move(scope), .table = table};
}

shared_ptr<const Table> ExtensionReader::tableOf(const Node& tuples, size_t arity) {
  if (lastNode_ == tuples && std::cmp_equal(lastTable_->arity(), arity)) return lastTable_;
  const bool allowed = tuples.name() == "supports";
  Parser in = tuples.text();
  shared_ptr<Table>& table =
      tables_[{std::hash<string_view>()(in.text()), in.text(), arity, allowed}];
  if (!table) {
    table = std::make_shared<Table>(arity, allowed);
    in.tuples(*table);
  }
  lastNode_ = tuples;
  lastTable_ = table;
  return table;
}

}  // namespace mini
