#include "xcsp/parser.h"

namespace mini {

constexpr Value kUnknownSymbol = kMaxMagnitude;  // no domain has it
constexpr string_view kOtherOperators = "card union inter diff sdiff hull djoint subset subseq "
                                        "supseq supset convex fdiv fmod sqrt nroot "
                                        "exp ln log sin cos tan asin acos atan sinh cosh tanh";

namespace {

bool isInteger(string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return !text.empty() && text.find_first_not_of("0123456789") == string_view::npos;
}

}  // namespace

void Parser::checkLength(Int128 length) const {
  start().limit("the length of the list", length, kMaxCells);
}

// A declared one comes next, which is neither a number nor a variable, and calls or indexes
// nothing.
bool Parser::seesSymbol() {
  const Instance& instance = vocabulary_.instance;
  if (instance.symbols().empty()) return false;
  const string_view name = nextSymbol();
  if (isInteger(name)) return false;
  Scanner after(text().substr(position() + name.size()), start());
  return instance.findSymbol(name) && instance.find(name) == nullptr && !after.sees("(") &&
         !after.sees("[");
}

Value Parser::value() {
  if (vocabulary_.instance.symbols().empty() || (seesNumber() && !seesSymbol())) return integer();
  return vocabulary_.instance.findSymbol(symbol()).value_or(kUnknownSymbol);
}

IntSet Parser::ranges() {
  vector<Range> all;
  while (more()) all.push_back(valueOrRange());
  return IntSet(std::move(all));
}

Selection Parser::selection() { return select(word()); }

// Reads the brackets that follow a name.
Selection Parser::select(string_view name) {
  const Declaration* array = vocabulary_.instance.find(name);
  if (array == nullptr) fail("undeclared variable ", quote(name));
  const size_t start = name.data() - text().data();
  Selection chosen = {*array, {0}, {}};
  for (const Value length : array->shape) {
    if (!accept("["))
      fail("the array ", quote(name), " needs ", array->shape.size(), " pair(s) of brackets");
    const bool whole = sees("]");
    const Range indices = whole ? Range{0, length - 1} : range();
    expect("]");
    if (indices.lo < 0 || indices.hi >= length)
      fail("index out of range in ", quote(textFrom(start)), ": the last is ", length - 1);
    for (int& cell : chosen.cells) cell = narrow(cell * length + indices.lo);
    chosen.endsInRange = whole || !indices.isPoint();
    if (!chosen.endsInRange) continue;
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
  while (more()) item(all, 0);
  return all;
}

// Appends what one word of a list stands for.
void Parser::item(List& out, int depth) {
  if (sees("%")) {
    for (const Argument& given : substitutes()) append(given, out);
  } else if (seesSymbol()) {
    out.emplace_back(value());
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
  if (!sees("[") && vocabulary_.instance.find(name) == nullptr) {
    if (name != "true" && name != "false") fail("undeclared variable ", quote(name));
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

// Takes %i.
const Argument& Parser::argument() {
  const size_t start = position();
  expect("%");
  const Value i = accept("...") ? 0 : integer();
  if (vocabulary_.argumentLine == 0)
    fail(quote(textFrom(start)), " has no argument outside a <group> or <slide>");
  if (i < 0 || i >= ssize(vocabulary_.arguments))
    vocabulary_.instance.at(vocabulary_.argumentLine)
        .fail("'%", i, "' has no argument in this row");
  return vocabulary_.arguments[i];
}

// Takes %i or %...
span<const Argument> Parser::substitutes() {
  if (vocabulary_.argumentLine == 0 || !accept("%...")) return {&argument(), 1};
  const span given = vocabulary_.arguments;
  return given.subspan(std::min(vocabulary_.firstOfRest, given.size()));
}

void Parser::append(const Argument& argument, List& out) const {
  checkLength(out.size() + 1);
  if (argument.expr) {
    out.push_back(*argument.expr);
    return;
  }
  Parser in(vocabulary_, argument.text, vocabulary_.argumentLine);
  out.push_back(in.expression());
  in.finish();
}

optional<Parser> Parser::substituted() {
  if (!sees("%") || sees("%...")) return nullopt;
  const size_t start = position();
  const Argument& given = argument();
  if (!given.text.empty()) return Parser(vocabulary_, given.text, vocabulary_.argumentLine);
  rewind(start);
  return nullopt;
}

Expr Parser::call(string_view name, int depth) {
  start().limit("the nesting of an expression", depth, kMaxDepth);
  const optional<Op> op = operatorNamed(name == "notin" ? "in" : name);
  if (!op && cat(" ", kOtherOperators, " ").find(cat(" ", name, " ")) != string::npos)
    where().unsupported("the operator ", quote(name), ", which is beyond XCSP3-core");
  if (!op) fail("unknown operator ", quote(name));
  Expr result(*op, {});
  if (op != Op::In) {
    operands(result.args, depth);
    return result;
  }
  expect("(");
  result.args.push_back(expression(depth));
  expect(",");
  optional<Parser> given = substituted();
  Parser& set = given ? *given : *this;
  set.expect("set");
  set.operands(result.args, depth);
  expect(")");
  return name == "notin" ? !std::move(result) : std::move(result);
}

// A list in parentheses. Only %... may stand for several items there.
void Parser::operands(List& out, int depth) {
  expect("(");
  if (accept(")")) return;
  out.reserve(2);
  do {
    if (sees("%...")) item(out, depth);
    else out.push_back(expression(depth));
  } while (accept(","));
  expect(")");
}

vector<List> Parser::rows() {
  vector<List> all;
  while (sees("(")) operands(all.emplace_back(), 0);
  if (all.empty()) {
    const Selection chosen = selection();
    if (chosen.shape.size() > 2 || chosen.array.shape.size() < 2)
      fail("a matrix needs two dimensions");
    // x[0][] is one row, and x[][0] one column.
    const bool isColumn = chosen.shape.size() < 2 && !chosen.endsInRange;
    const Value width = isColumn ? 1 : chosen.shape.back();
    for (const int cell : chosen.cells) {
      if (all.empty() || ssize(all.back()) == width) all.emplace_back();
      all.back().push_back(variable(chosen.array, cell));
    }
  }
  finish();
  for (const List& row : all)
    if (row.empty() || row.size() != all[0].size())
      fail("the rows of the matrix are empty or differ in length");
  return all;
}

// Takes a range, a set or a word that names nothing. Returns an empty text at anything else.
string_view Parser::plainArgument() {
  if (sees("{")) return upTo('}');
  if (sees("set(")) return upTo(')');
  if (seesSymbol()) return symbol();
  const size_t start = position();
  if (seesNumber()) {
    integer();
    if (accept("..")) {
      integer();
      return textFrom(start);
    }
  } else {
    const string_view name = symbol();
    if (!sees("(") && !sees("[") && vocabulary_.instance.find(name) == nullptr) return name;
  }
  rewind(start);
  return {};
}

vector<Argument> Parser::arguments() {
  vector<Argument> all;
  List expanded;
  while (more()) {
    if (sees("%")) {
      ranges::copy(substitutes(), std::back_inserter(all));
      continue;
    }
    const size_t start = position();
    const string_view plain = plainArgument();
    if (plain.empty()) item(expanded, 0);
    else all.push_back({nullopt, plain});
    checkLength(all.size() + expanded.size());
    const string_view text = expanded.size() == 1 ? textFrom(start) : "";
    for (Expr& e : expanded) all.push_back({std::move(e), text});
    expanded.clear();
  }
  return all;
}

// A value too large for any domain becomes kMaxMagnitude, so that it is not taken for a star.
Value Parser::cell() {
  if (accept("*")) return Table::kStar;
  const Value v = value();
  return std::abs(v) <= kMaxValue ? v : kMaxMagnitude;
}

void Parser::tuples(Table& table) {
  vector<Value> tuple;
  while (more()) {
    const size_t start = position();
    tuple.clear();
    expect("(");
    do {
      tuple.push_back(cell());
    } while (accept(","));
    expect(")");
    if (ssize(tuple) != table.arity())
      fail("the tuple ", quote(textFrom(start)), " should have length ", table.arity());
    if (ranges::find(tuple, kMaxMagnitude) == tuple.end()) table.add(tuple);
  }
  table.shrinkToFit();
}

}  // namespace mini
