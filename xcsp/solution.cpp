#include "xcsp/solution.h"

#include "model/checker.h"
#include "model/describe.h"
#include "model/expression.h"
#include "xcsp/document.h"
#include "xcsp/source.h"

namespace mini {
namespace {

using PartialValues = vector<optional<Value>>;  // nothing for a variable that is absent or starred

// Of a solver's output, only what is on the v lines. The lines keep their numbers.
string valueLines(string_view output) {
  string text;
  while (!output.empty()) {
    const string_view line = output.substr(0, output.find('\n'));
    if (line.starts_with("v ")) text += line.substr(1);
    text += '\n';
    output.remove_prefix(std::min(line.size() + 1, output.size()));
  }
  return text;
}

string lastInstantiation(string text, string_view name) {
  constexpr string_view kCloser = "</instantiation>";
  if (text.starts_with("v ") || text.find("\nv ") != string::npos) text = valueLines(text);
  const size_t start = text.rfind("<instantiation");
  const size_t end = text.find(kCloser, start);
  if (end == string::npos) Location{name}.fail("there is no complete <instantiation>");
  const string blankLines(countLineEnds(string_view(text).substr(0, start)), '\n');
  return blankLines + text.substr(start, end + kCloser.size() - start);
}

vector<int> readList(Parser in) {
  vector<int> listed;
  while (in.more()) {
    const Selection part = in.selection();
    in.checkLength(listed.size() + part.cells.size());
    for (const int cell : part.cells) listed.push_back(part.array.cells[cell]);
  }
  return listed;
}

PartialValues readItems(Parser in) {
  PartialValues given;
  while (in.more()) {
    const optional<Value> v = in.accept("*") ? nullopt : optional(in.value());
    const Value count = in.repetitions();
    in.checkLength(ssize(given) + count);
    given.insert(given.end(), count, v);
  }
  return given;
}

PartialValues valuesByVariable(const Node& node) {
  const vector<int> listed = readList(node.required("list").text());
  const PartialValues given = readItems(node.required("values").text());
  if (given.size() != listed.size())
    node.fail("has ", given.size(), " values for ", listed.size(), " variables");
  PartialValues values(node.instance().variables());
  for (size_t i = 0; i < listed.size(); ++i) {
    const int x = listed[i];
    if (x == kHole) continue;
    if (values[x]) node.fail("lists ", nameOf(node.instance(), x), " twice");
    values[x] = given[i];
  }
  return values;
}

// A variable of the expressions that has no value.
optional<Value> findMissing(span<const Expr> list, const PartialValues& values) {
  for (const Expr& e : list) {
    if (isVariable(e) && !values[e.value]) return e.value;
    if (const optional<Value> x = findMissing(e.args, values)) return x;
  }
  return nullopt;
}

optional<Value> findMissing(const Instance& instance, const PartialValues& values) {
  for (const Constraint& constraint : instance.constraints())
    if (const optional<Value> x = findMissing(constraint.operands(), values)) return x;
  if (!instance.objective()) return nullopt;
  return findMissing(span(&instance.objective()->expr, 1), values);
}

// The values by variable, and the cost if one is stated.
pair<PartialValues, optional<Value>> readClaim(const Instance& instance, string bytes,
                                               string_view name) {
  const string text = toUtf8(decompress(std::move(bytes), name), name);
  const Document document(lastInstantiation(text, name), name);
  const Vocabulary vocabulary = {instance, name};
  const Node node = document.root(vocabulary);
  const PartialValues values = valuesByVariable(node.expect("type cost", "list values"));
  return {values, node.has("cost") ? optional(node.number("cost", 0)) : nullopt};
}

}  // namespace

StartValues readValues(const Instance& instance, string bytes, string_view name) {
  const PartialValues values = readClaim(instance, std::move(bytes), name).first;
  StartValues given;
  for (int x = 0; x < ssize(values); ++x)
    if (const optional<Value> v = values[x]) given.emplace_back(variableNumber(x), *v);
  return given;
}

string writeSolution(const Instance& instance, const Solution& solution, bool optimal) {
  string names;
  string values;
  for (const Declaration& array : instance.declarations()) {
    names += " " + array.name;
    for (size_t i = 0; i < array.shape.size(); ++i) names += "[]";
    for (const int x : array.cells)
      values += x == kHole ? " *" : " " + valueText(instance, x, solution.values.at(x));
  }
  const string cost = solution.cost ? cat(" cost=\"", *solution.cost, '"') : "";
  return cat("<instantiation type=\"", optimal ? "optimum" : "solution", '"', cost, "> <list>",
             names, " </list> <values>", values, " </values> </instantiation>");
}

optional<string> checkSolution(const Instance& instance, string bytes, string_view name) {
  const auto [values, cost] = readClaim(instance, std::move(bytes), name);
  if (const optional<Value> x = findMissing(instance, values))
    return nameOf(instance, *x) + " has no value";
  Solution solution = {.cost = cost};
  for (int x = 0; x < instance.variables(); ++x)
    solution.values.push_back(values[x].value_or(instance.domainOf(x).min()));
  return checker::findViolation(instance, solution);
}

}  // namespace mini
