#include "xcsp/solution.h"

#include "model/checker.h"
#include "model/describe.h"
#include "model/expression.h"
#include "xcsp/document.h"
#include "xcsp/log.h"

namespace mini {
namespace {

using PartialValues = vector<optional<Value>>;  // nothing for a variable that is absent or starred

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

// What an <instantiation> says.
struct Claim {
  PartialValues values;  // by variable
  optional<Value> cost;
  bool fillsHole = false;  // it has a number for a cell that is no variable
};

Claim claimOf(const Node& node) {
  const vector<int> listed = readList(node.required("list").text());
  const PartialValues given = readItems(node.required("values").text());
  if (given.size() != listed.size())
    node.fail("has ", given.size(), " values for ", listed.size(), " variables");
  Claim claim = {PartialValues(node.instance().variables())};
  if (node.has("cost")) claim.cost = node.number("cost", 0);
  for (size_t i = 0; i < listed.size(); ++i) {
    const int x = listed[i];
    if (x == kHole && given[i]) claim.fillsHole = true;
    if (x == kHole) continue;
    if (claim.values[x]) node.fail("lists ", nameOf(node.instance(), x), " twice");
    claim.values[x] = given[i];
  }
  return claim;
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

Claim readClaim(const Instance& instance, const Log& log, string_view name) {
  const Document document(log.solution, name);
  const Vocabulary vocabulary = {instance, name};
  return claimOf(document.root(vocabulary).expect("type cost", "list values"));
}

}  // namespace

StartValues readValues(const Instance& instance, string bytes, string_view name) {
  const PartialValues values = readClaim(instance, readLog(std::move(bytes), name), name).values;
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

optional<string> checkSolution(const Instance& instance, const Log& log, string_view name) {
  const auto [values, cost, fillsHole] = readClaim(instance, log, name);
  if (fillsHole) return "a hole of an array has a number, where * should stand";
  if (const optional<Value> x = findMissing(instance, values))
    return nameOf(instance, *x) + " has no value";
  Solution solution = {.cost = cost};
  for (int x = 0; x < instance.variables(); ++x)
    solution.values.push_back(values[x].value_or(instance.domainOf(x).min()));
  if (optional<string> fault = checker::findViolation(instance, solution)) return fault;
  if (!log.cost || !instance.objective()) return nullopt;
  const Value actual = solution[instance.objective()->expr];
  if (actual == *log.cost) return nullopt;
  return cat("the cost is ", actual, ", but the last o line says ", *log.cost);
}

}  // namespace mini
