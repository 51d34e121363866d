// The model as its author wrote it. A constraint is a predicate or a table: a sum is a comparison, allDifferent is
// Ne with many operands, and element is a comparison with At.
#pragma once

#include "model/image.h"
#include "model/table.h"

namespace mini {

constexpr Value kMaxCells = 10'000'000;  // in all arrays together, and in one list
constexpr int kMaxDepth = 1000;          // of an expression
constexpr int kHole = -1;                // a cell of an array that is no variable

struct Operator {
  string_view name;
  size_t fewest, most = SIZE_MAX;  // operands
};

// By Op. The names that start with a capital are not XCSP3's.
inline constexpr Operator kOperators[] = {
    {"Constant", 0, 0}, {"Variable", 0, 0}, {"neg", 1, 1}, {"abs", 1, 1}, {"sqr", 1, 1},  {"add", 1},
    {"sub", 2, 2},      {"mul", 1},         {"div", 2, 2}, {"mod", 2, 2}, {"pow", 2, 2},  {"min", 1},
    {"max", 1},         {"dist", 2, 2},     {"if", 3, 3},  {"At", 2},     {"NValues", 1}, {"lt", 2},
    {"le", 2},          {"ge", 2},          {"gt", 2},     {"eq", 2},     {"ne", 2},      {"in", 1},
    {"not", 1, 1},      {"and", 1},         {"or", 1},     {"xor", 1},    {"iff", 2},     {"imp", 2, 2}};

inline Expr variableNumber(int x) { return {Op::Variable, {}, x}; }

// A <var>, which has no dimension, or an <array>.
struct Declaration {
  string name;
  vector<Value> shape;
  vector<int> cells;  // the variable of each, last index fastest
};

struct Constraint {
  Expr expr;  // for a table, expr.args is the scope
  shared_ptr<const Table> table;
  string_view tag = "intension";
  int line = 0;
  string id;
};

// Its methods check what they are given, and throw Error.
struct Instance {
  struct Variable {
    IntSet domain;
    int declaration, cell;
  };

  string file;  // empty for a model built in code
  vector<Declaration> declarations;
  std::unordered_map<string, int> declared;  // by name
  vector<Variable> variables;
  vector<Constraint> constraints;
  optional<Constraint> objective;  // its tag is "minimize" or "maximize"
  Value cells = 0;

  int sign() const { return objective && objective->tag == "maximize" ? -1 : 1; }  // of what is minimised

  string at(Value line) const { return file.empty() ? "" : cat(file, ":", line, ": "); }
  [[noreturn]] void fail(Value line, const auto&... cause) const { throw Error(cat(at(line), cause...)); }
  [[noreturn]] void lacks(int line, auto... form) const { throw Unsupported(cat(at(line), "unsupported: ", form...)); }
  void limit(int line, string_view what, __int128 amount, Value most) const {
    if (amount > most || amount < -most) fail(line, what, " passes the limit of ", most);
  }

  void declare(const string& name, const vector<Value>& shape, int line) {
    const auto inName = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c >= 0x80; };
    if (name.empty() || (name[0] >= '0' && name[0] <= '9') || !all_of(name, inName))
      fail(line, "'", name, "' is not a valid name: use letters, digits and _, and start with a letter");
    const Value size = std::accumulate(shape.begin(), shape.end(), Value{1}, interval::times);
    limit(line, "the number of variables and array cells", cells + size, kMaxCells);
    if (!declared.emplace(name, declarations.size()).second) fail(line, "'", name, "' is declared twice");
    cells += size;
    declarations.push_back({name, shape, vector(size, kHole)});
  }

  const IntSet& checked(const IntSet& domain, int line) const {
    if (domain.size() == 0) fail(line, "the domain is empty");
    limit(line, "the magnitude of a value in the domain", domain.magnitude(), kMaxValue);
    return domain;
  }

  // Makes a variable of a cell of the last declaration.
  Expr fill(int cell, const IntSet& domain) {
    variables.push_back({domain, static_cast<int>(declarations.size()) - 1, cell});
    return variableNumber(declarations.back().cells[cell] = static_cast<int>(variables.size()) - 1);
  }

  void add(Constraint c) {
    rangeOf(c.expr, c.line);
    if (c.tag.ends_with("imize")) objective = std::move(c);
    else constraints.push_back(std::move(c));
  }

  // Any range will do for what is never defined. The reader adds a few levels of nesting to the author's.
  Range rangeOf(const Expr& e, int line, int depth = -10) const {
    const auto [name, fewest, most] = kOperators[static_cast<int>(e.op)];
    limit(line, "the nesting of an expression", depth, kMaxDepth);
    if (const size_t n = e.args.size(); n < fewest || n > most) fail(line, "'", name, "' cannot take ", n, " operands");
    if (e.op == Op::Variable && static_cast<size_t>(e.value) >= variables.size()) fail(line, "unknown variable");
    if (e.op == Op::Variable) return variables[e.value].domain.hull();
    const vector<Range> operands = map(e.args, [&](const Expr& arg) { return rangeOf(arg, line, depth + 1); });
    const Range range = e.op == Op::Constant ? Range{e.value, e.value} : interval::image(e.op, operands);
    for (const Value end : {range.lo, range.hi}) limit(line, "the range of the arithmetic", end, kMaxMagnitude);
    return range.empty() ? Range{0, 0} : range;
  }

  string nameOf(Value x) const {
    const Declaration& array = declarations[variables[x].declaration];
    string indices;
    for (Value cell = variables[x].cell; const Value length : views::reverse(array.shape))
      indices.insert(0, cat("[", exchange(cell, cell / length) % length, "]"));
    return array.name + indices;
  }

  // It is cut short if long.
  string textOf(const Expr& e) const {
    if (e.args.empty()) return e.op == Op::Variable ? nameOf(e.value) : cat(e.value);
    string text;
    for (auto arg = e.args.begin(); arg != e.args.end() && !text.ends_with("..."); ++arg)
      text += cat(text.empty() ? "(" : ",", text.size() > 100 ? "..." : textOf(*arg));
    return cat(kOperators[static_cast<int>(e.op)].name, text, ")");
  }

  // A constraint's id, line and text.
  string describe(int number) const {
    const Constraint& c = constraints[number];
    string text = textOf(c.expr);
    if (c.table || (c.tag == "allDifferent" && c.expr.op == Op::Ne)) text.replace(0, text.find('('), c.tag);
    else if (c.tag != "intension") text = cat(c.tag, " ", text);
    return cat(c.id.empty() ? cat("#", number + 1) : c.id, c.line > 0 ? cat(" (line ", c.line, ")") : "", ": ", text);
  }
};

}  // namespace mini
