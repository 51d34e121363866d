#include "extras/globals/globals.h"

namespace mini::globals {

namespace {

bool isValue(const Expr& e, Value v) { return isConstant(e) && e.value == v; }

// An And or an Or of literals, without those that cannot matter.
Expr connected(Lowering& out, Op op, const List& predicates) {
  const Value decisive = op == Op::Or ? 1 : 0;
  List open;
  for (const Expr& predicate : predicates) {
    const Expr literal = literalOf(out, predicate);
    if (isValue(literal, decisive)) return decisive;
    if (!isConstant(literal)) open.push_back(literal);
  }
  return open.size() == 1 ? open[0] : join(op, open);
}

// The predicate with literals for the operands of its connective, or else a constant.
Expr simplified(Lowering& out, const Expr& e) {
  if (e.op == Op::And || e.op == Op::Or) return connected(out, e.op, e.args);
  if (e.op != Op::Not) return e;
  const Expr operand = literalOf(out, e.args[0]);
  return isConstant(operand) ? Expr(1 - operand.value) : !operand;
}

}  // namespace

vector<CustomForm> forms() {
  return {
      {"allDifferent", readDistinctLists,
       [](const Node& node) { return node.children("list").size() > 1; }},
      {"allEqual", readAllEqual},
      {"binPacking", readBinPacking},
      {"cardinality", readCardinality},
      {"channel", readChannel},
      {"circuit", readCircuit},
      {"clause", readClause},
      {"count", readCount},
      {"cumulative", readCumulative},
      {"flow", readFlow},
      {"knapsack", readKnapsack},
      {"lex", readLex},
      {"maximum", readExtremum},
      {"maximumArg", readExtremumArg},
      {"mdd", readMdd},
      {"minimum", readExtremum},
      {"minimumArg", readExtremumArg},
      {"noOverlap", readNoOverlap},
      {"nValues", readNValues},
      {"ordered", readOrdered},
      {"precedence", readPrecedence},
      {"regular", readRegular},
  };
}

List optionalItems(const Node& node, const char* tag) {
  return node.hasChild(tag) ? node.required(tag).items() : List();
}

vector<Value> constantsOf(const Node& node, const List& items) {
  if (!all_of(items, isConstant)) node.fail("must hold integers");
  return mapped(items, &Expr::value);
}

vector<string_view> wordsOf(const Node& node) {
  Parser in = node.text();
  if (in.sees("%")) return mapped(in.arguments(), &Argument::text);
  vector<string_view> words;
  while (in.more()) words.push_back(in.symbol());
  return words;
}

Op orderOf(const Node& node) {
  const Node child = node.required("operator");
  const vector<string_view> words = wordsOf(child);
  const optional<Op> op = words.size() == 1 ? operatorNamed(words[0]) : nullopt;
  if (!op || familyOf(*op) != Family::Inequality) child.fail("must be lt, le, ge or gt");
  return *op;
}

Condition upperLimitOf(const Node& node) {
  Condition condition = Condition::of(node.required("condition"));
  if (condition.op() != Op::Le && condition.op() != Op::Lt)
    node.where().unsupported("<", node.name(), "> with a condition other than lt or le");
  return condition;
}

void refuseOverflow(const Node& node, const List& items) {
  Int128 total = 0;
  for (const Expr& item : items) total += node.instance().rangeOf(item, node.line()).magnitude();
  node.where().limit("the total of the terms' magnitudes", total, kMaxMagnitude);
}

vector<Value> valuesIn(const Solution& solution, const List& items) {
  return mapped(items, [&](const Expr& item) { return solution[item]; });
}

bool passes(Value v, const Condition& condition, const Solution& solution) {
  return solution[condition.on(v)] == 1;
}

List named(Lowering& out, const List& items) {
  return mapped(items, [&](const Expr& item) { return out.named(item); });
}

IntSet valuesOf(const Lowering& out, const List& leaves) {
  vector<Range> all;
  for (const Expr& x : leaves) ranges::copy(out.domainOf(x).ranges(), std::back_inserter(all));
  return IntSet(std::move(all));
}

Expr literalOf(Lowering& out, const Expr& predicate) {
  const Expr e = simplified(out, predicate);
  if (isConstant(e)) return isValue(e, 1) ? 1 : 0;
  const Expr literal = out.literal(e);
  const IntSet domain = out.domainOf(literal.args[0]);
  const Value passing = (domain & valuesPassing(Test{0, literal.op, literal.args[1].value})).size();
  if (passing == 0) return 0;
  return passing == domain.size() ? 1 : literal;
}

Expr isAmong(Lowering& out, const Expr& item, const List& values) {
  return literalOf(out, join(Op::Or, mapped(values, [&](const Expr& v) { return item == v; })));
}

void requireAny(Lowering& out, const List& predicates) {
  out.require(connected(out, Op::Or, predicates));
}

}  // namespace mini::globals
