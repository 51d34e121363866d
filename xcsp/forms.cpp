#include "xcsp/forms.h"

namespace mini {

// The predicate that the subject passes a <condition> such as (le,9).
static Expr compared(Expr subject, const Node& condition) {
  Parser in = condition.text();
  in.expect("(");
  const string_view name = in.word();
  const optional<Op> op = operatorNamed(name);
  if (!op || familyOf(*op) == Family::Number || familyOf(*op) == Family::Logic)
    in.fail(quote(name), " is no operator for a condition");
  if (familyOf(*op) == Family::Membership) in.where().unsupported("a condition with ", quote(name));
  in.expect(",");
  Expr operand = in.expression();
  in.expect(")");
  in.finish();
  return Expr::of(*op, std::move(subject), std::move(operand));
}

List weightedItems(const Node& node) {
  List items = node.required("list").items();
  const Node coeffs = node.optional("coeffs");
  if (!coeffs) return items;
  List factors = coeffs.items(items.size());
  for (size_t i = 0; i < items.size(); ++i) {
    const bool isOne = isConstant(factors[i]) && factors[i].value == 1;
    if (!isOne) items[i] = std::move(factors[i]) * std::move(items[i]);
  }
  return items;
}

Expr readIntension(const Node& node) {
  node.lacks("cost").expect("", "function");
  Parser in = node.isLeaf() ? node.text() : node.required("function").text();
  if (in.text().find_first_of("=!<>&|") != string_view::npos)
    in.fail(quote(in.text()), " has an infix operator: write ne(x,y) for x != y, and so on");
  Expr predicate = in.expression();
  in.finish();
  const Range range = isPredicate(predicate) ? Range()
                                             : node.instance().rangeOf(predicate, node.line());
  if (range.lo < 0 || range.hi > 1)
    in.fail(quote(in.text()), " is a number and no condition: compare it, as in eq(add(x,y),5)");
  return predicate;
}

Expr readSum(const Node& node) {
  node.lacks("index").expect("", "list coeffs condition");
  return compared(join(Op::Add, weightedItems(node)), node.required("condition"));
}

Expr readAllDifferent(const Node& node) {
  node.lacks("matrix except").expect("", "list");
  if (node.children().size() > 1) node.where().unsupported("<allDifferent> on several lists");
  const List items = node.mainList();
  if (items.size() == 1 && isPartial(items[0])) return items[0] == items[0];  // it must be defined
  return join(Op::Ne, items);
}

// Without an index, some item must pass.
Expr readElement(const Node& node) {
  node.lacks("matrix").expect("",
                              node.hasChild("value") ? "list index value" : "list index condition");
  const Node list = node.required("list", "startIndex");
  const Node index = node.optional("index", "rank");
  const List items = list.items();
  if (items.empty()) list.fail("is empty");
  const auto passes = [&](const Expr& item) {
    if (node.hasChild("value")) return item == node.required("value").items(1)[0];
    return compared(item, node.required("condition"));
  };
  if (!index) return join(Op::Or, mapped(items, passes));
  if (index.attribute("rank", "any") != "any") index.where().unsupported("an <index> with a rank");
  const Value start = list.number("startIndex", 0);
  return passes(
      prefixed(Op::At, start == 0 ? index.items(1)[0] : index.items(1)[0] - start, items));
}

Objective readObjective(const Node& node) {
  const std::map<string_view, Op> types = {{"expression", Op::Add}, {"sum", Op::Add},
                                           {"product", Op::Mul},    {"minimum", Op::Min},
                                           {"maximum", Op::Max},    {"nValues", Op::NValues}};
  const string_view type = node.attribute("type", "expression");
  if (type == "lex") node.where().unsupported("an objective of type 'lex'");
  if (!types.contains(type)) node.fail("has the unknown type ", quote(type));
  List terms = node.isLeaf() ? node.items() : weightedItems(node);
  if (terms.empty() || (type == "expression" && terms.size() > 1))
    node.fail("needs one expression, or a typed list");
  return {join(types.at(type), std::move(terms)), node.name() == "maximize", node.line()};
}

// A unary table is written like a domain, and stays a set of ranges.
Constraint ExtensionReader::read(const Node& node) {
  const bool allowed = !node.hasChild("conflicts");
  node.lacks("cost").expect("type", allowed ? "list supports" : "list conflicts");
  if (node.has("type")) node.where().unsupported("a table of type ", quote(node.attribute("type")));
  Constraint constraint = {.columns = node.required("list").items(), .tag = "extension"};
  const size_t arity = constraint.columns.size();
  if (arity == 0) node.fail("has an empty <list>");
  const Node tuples = node.required(allowed ? "supports" : "conflicts");
  if (arity == 1 && !tuples.text().sees("(")) {
    const IntSet listed = tuples.text().ranges();
    constraint.values = std::make_shared<IntSet>(allowed ? listed : ~listed);
  } else {
    constraint.table = tableOf(tuples, arity);
  }
  return constraint;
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
