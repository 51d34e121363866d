#include "extras/globals/constraints/globals.h"

namespace mini::globals {

namespace {

struct Form {
  string_view tag;
  CustomConstraint (*read)(const Node&);
  const char* beyondCore = "";  // valid children that mini lacks
};

constexpr Form kForms[] = {
    {"allDifferent", readDistinctLists},
    {"allEqual", readAllEqual, "matrix"},
    {"binPacking", readBinPacking},
    {"cardinality", readCardinality, "matrix rowOccurs colOccurs"},
    {"channel", readChannel},
    {"circuit", readCircuit},
    {"clause", readClause},
    {"count", readCount},
    {"cumulative", readCumulative, "machines conditions"},
    {"flow", readFlow},
    {"knapsack", readKnapsack, "limit"},
    {"lex", readLex, "limit"},
    {"maximum", readExtremum, "index"},
    {"maximumArg", readExtremumArg},
    {"mdd", readMdd},
    {"minimum", readExtremum, "index"},
    {"minimumArg", readExtremumArg},
    {"noOverlap", readNoOverlap},
    {"nValues", readNValues, "matrix"},
    {"ordered", readOrdered, "matrix"},
    {"precedence", readPrecedence},
    {"regular", readRegular},
};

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

optional<CustomConstraint> readGlobal(const Node& node) {
  const Form* form = ranges::find_if(kForms,
                                     [&](const Form& own) { return node.isAmong(own.tag); });
  if (form == std::end(kForms) || (form->read == readDistinctLists && !isOverLists(node)))
    return nullopt;
  if (node.isAmong("allEqual nValues ordered") && node.children("list").size() > 1)
    node.where().unsupported("<", node.name(), "> on several lists");
  return form->read(node.lacks(form->beyondCore));
}

optional<Constraint> readWiderForm(const Node& node, int line) {
  const auto as = [&](const char* tag, Expr e) {
    return Constraint{.expr = std::move(e), .tag = tag, .line = line};
  };
  if (node.name() == "element") return as("element", readAnyElement(node));
  if (node.name() == "allDifferent") return as("allDifferent", readAnyAllDifferent(node));
  if (node.name() == "sum") {
    node.lacks("index").expect("", "list coeffs condition");
    return as("sum",
              Condition::of(node.required("condition")).on(join(Op::Add, weightedItems(node))));
  }
  if (node.name() != "instantiation") return nullopt;
  const List items = node.expect("type", "list values").required("list").items();
  return as("instantiation",
            itemwise(Op::Eq, Op::And, items, node.required("values").items(items.size())));
}

Expr itemwise(Op each, Op whole, const List& a, const List& b) {
  List comparisons;
  for (size_t i = 0; i < a.size(); ++i) comparisons.push_back(Expr::of(each, a[i], b[i]));
  return join(whole, std::move(comparisons));
}

List optionalItems(const Node& node, const char* tag) {
  return node.hasChild(tag) ? node.required(tag).items() : List();
}

vector<Value> constantsOf(const Node& node, const List& items) {
  if (!all_of(items, isConstant)) node.fail("must hold integers");
  return mapped(items, &Expr::value);
}

vector<string> wordsOf(const Node& node) {
  Parser in = node.text();
  vector<string> words;
  while (in.more()) {
    List numbers;
    if (in.sees("%")) in.item(numbers);
    else words.emplace_back(takeSymbol(in));
    for (const Value number : constantsOf(node, numbers)) words.push_back(cat(number));
  }
  return words;
}

Op orderOf(const Node& node) {
  const Node child = node.required("operator");
  const vector<string> words = wordsOf(child);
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
