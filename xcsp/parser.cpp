#include "xcsp/parser.h"

namespace mini {

constexpr string_view kOtherOperators =
    " set card union inter diff sdiff hull djoint subset subseq supseq supset convex fdiv fmod "
    "sqrt nroot exp ln log sin cos tan asin acos atan sinh cosh tanh ";

IntSet Parser::ranges() {
  vector<Range> all;
  while (more()) all.push_back(range());
  return IntSet(std::move(all));
}

// Reads the brackets that follow a name.
Selection Parser::select(string_view name) {
  const Declaration* array = vocabulary_.instance.find(name);
  if (array == nullptr) fail("undeclared variable ", quote(name));
  const size_t start = name.data() - text().data();
  Selection chosen = {*array, {0}};
  for (const Value length : array->shape) {
    if (!accept("["))
      fail("the array ", quote(name), " needs ", array->shape.size(), " pair(s) of brackets");
    const bool whole = sees("]");
    const Range indices = whole ? Range{0, length - 1} : range();
    expect("]");
    if (indices.lo < 0 || indices.hi >= length)
      fail("index out of range in ", quote(textFrom(start)), ": the last is ", length - 1);
    for (int& cell : chosen.cells) cell = narrow(cell * length + indices.lo);
    if (!whole && indices.isPoint()) continue;
    chosen.shape.push_back(indices.size());
    for (const int first : std::exchange(chosen.cells, {}))
      for (int i = 0; i < indices.size(); ++i) chosen.cells.push_back(first + i);
  }
  if (sees("[")) fail("too many indices after ", quote(textFrom(start)));
  return chosen;
}

Expr Parser::variable(const Declaration& array, int cell) const {
  if (array.cells[cell] == kHole) fail("a cell of ", quote(array.name), " has no domain");
  return variableNumber(array.cells[cell]);
}

Expr Parser::expression(int depth) {
  peek();
  const size_t start = position();
  List one;
  item(one, depth);
  if (one.size() != 1) fail(quote(textFrom(start)), " stands where a single item is expected");
  return std::move(one[0]);
}

List Parser::items() {
  List all;
  while (more()) {
    if (sees("..") || sees("{")) where().unsupported("a range or a set as an item");
    item(all);
  }
  return all;
}

void Parser::item(List& out, int depth) {
  if (sees("%")) {
    const span<const Expr> given = substitutes();
    checkLength(out.size() + given.size());
    out.insert(out.end(), given.begin(), given.end());
  } else if (seesNumber()) {
    const Value v = integer();
    const Value count = repetitions();
    checkLength(ssize(out) + count);
    out.insert(out.end(), count, v);
  } else {
    const string_view name = word();
    if (sees("(")) out.push_back(call(name, depth + 1));
    else reference(name, out);
  }
}

void Parser::reference(string_view name, List& out) {
  if ((name == "true" || name == "false") && vocabulary_.instance.find(name) == nullptr) {
    out.emplace_back(name == "true" ? 1 : 0);
    return;
  }
  const Selection chosen = select(name);
  checkLength(out.size() + chosen.cells.size());
  if (out.empty()) out.reserve(chosen.cells.size());
  for (const int cell : chosen.cells) {
    const bool skipped = !chosen.shape.empty() && chosen.array.cells[cell] == kHole;
    if (!skipped) out.push_back(variable(chosen.array, cell));
  }
}

// Takes %i or %...
span<const Expr> Parser::substitutes() {
  const span given = vocabulary_.arguments;
  if (vocabulary_.argumentLine == 0) fail("'%' has no argument outside a <group>");
  if (accept("%...")) return given.subspan(std::min(vocabulary_.firstOfRest, given.size()));
  expect("%");
  const Value i = integer();
  if (i < 0 || i >= ssize(given))
    vocabulary_.instance.at(vocabulary_.argumentLine)
        .fail("'%", i, "' has no argument in this row");
  return given.subspan(i, 1);
}

Expr Parser::call(string_view name, int depth) {
  start().limit("the nesting of an expression", depth, kMaxDepth);
  const optional<Op> op = operatorNamed(name);
  if (!op && kOtherOperators.find(cat(" ", name, " ")) != string_view::npos)
    where().unsupported("the operator ", quote(name));
  if (!op) fail("unknown operator ", quote(name));
  if (familyOf(*op) != Family::Membership) return {*op, parenthesised(depth)};
  expect("(");
  Expr subject = expression(depth);
  expect(",");
  expect("set");
  List members = parenthesised(depth);
  expect(")");
  return prefixed(*op, std::move(subject), std::move(members));
}

// Only %... may stand for several items there.
List Parser::parenthesised(int depth) {
  List operands;
  expect("(");
  if (accept(")")) return operands;
  operands.reserve(2);
  do {
    if (sees("%...")) item(operands, depth);
    else operands.push_back(expression(depth));
  } while (accept(","));
  expect(")");
  return operands;
}

// A tuple with a value too large for any domain is left out.
void Parser::tuples(Table& table) {
  vector<Value> tuple;
  while (more()) {
    const size_t start = position();
    bool fits = true;
    tuple.clear();
    expect("(");
    do {
      const bool isStar = accept("*");
      tuple.push_back(isStar ? Table::kStar : integer());
      if (!isStar && std::abs(tuple.back()) > kMaxValue) fits = false;
    } while (accept(","));
    expect(")");
    if (ssize(tuple) != table.arity())
      fail("the tuple ", quote(textFrom(start)), " should have length ", table.arity());
    if (fits) table.add(tuple);
  }
  table.shrinkToFit();
}

}  // namespace mini
