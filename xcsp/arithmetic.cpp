// <intension>, <sum>, <instantiation> and the objective.
#include "xcsp/condition.h"
#include "xcsp/forms.h"

namespace mini {
namespace {

// The items of <list>, each times its coefficient.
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

}  // namespace

Expr itemwise(Op each, Op whole, const List& a, const List& b) {
  List comparisons;
  for (size_t i = 0; i < a.size(); ++i) comparisons.push_back(Expr::of(each, a[i], b[i]));
  return join(whole, std::move(comparisons));
}

Expr readIntension(const Node& node) {
  node.expect("", "function");
  Parser in = node.isLeaf() ? node.text() : node.required("function").text();
  Expr predicate = in.expression();
  in.finish();
  return predicate;
}

Expr readSum(const Node& node) {
  node.expect("", "list coeffs condition");
  Expr total = join(Op::Add, weightedItems(node));
  return Condition::of(node.required("condition")).on(std::move(total));
}

Expr readInstantiation(const Node& node) {
  node.expect("type", "list values");
  const List items = node.required("list").items();
  return itemwise(Op::Eq, Op::And, items, node.required("values").items(items.size()));
}

Objective readObjective(const Node& node) {
  node.expect("type", "list coeffs");
  const std::map<string_view, Op> types = {{"expression", Op::Add}, {"sum", Op::Add},
                                           {"product", Op::Mul},    {"minimum", Op::Min},
                                           {"maximum", Op::Max},    {"nValues", Op::NValues}};
  const string_view type = node.attribute("type", "expression");
  if (type == "lex") node.where().unsupported("an objective of type 'lex'");
  if (!types.contains(type)) node.fail("has the unknown type ", quote(type));
  List terms = node.isLeaf() ? node.items() : weightedItems(node);
  if (terms.empty() || (type == "expression" && terms.size() > 1))
    node.fail("needs one expression, or a typed list");
  return {.expr = join(types.at(type), std::move(terms)),
          .maximize = node.name() == "maximize",
          .line = node.line()};
}

}  // namespace mini
