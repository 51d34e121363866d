// Solutions as <instantiation> elements, in the form that both the official checker and PyCSP3 accept.
#include <sstream>

#include "model/checker.h"
#include "xcsp/source.h"
#include "xcsp/xcsp.h"
#include "xcsp/xml.h"

namespace mini {
namespace {

// The last <instantiation> of a solver's output, on the lines where it was.
std::string lastInstantiation(const std::string& output, const Instance& file) {
  std::string text;
  std::istringstream lines(output);
  const bool prefixed = output.starts_with("v ") || output.find("\nv ") != std::string::npos;
  for (std::string line; std::getline(lines, line);)
    text += (!prefixed ? line : line.starts_with("v ") ? line.substr(1) : "") + "\n";
  const std::size_t start = text.rfind("<instantiation"), end = text.find("</instantiation>", start);
  if (end == std::string::npos) file.fail(1, "there is no complete <instantiation> to check");
  return std::string(std::count(text.data(), text.data() + start, '\n'), '\n') + text.substr(start, end - start) +
         "</instantiation>";
}

void markVariables(const Expr& expr, std::vector<bool>& used) {
  if (expr.op == Op::Variable) used[expr.value] = true;
  for (const Expr& arg : expr.args) markVariables(arg, used);
}

// By variable; nothing for one that is absent or starred.
std::vector<std::optional<Value>> readValues(const Node& node, const Instance& instance) {
  std::vector<int> listed;
  for (Scanner in = node.required("list").text(); in.peek() != '\0';) {
    const Scanner::Selection chosen = in.selection();
    for (const int cell : chosen.cells) listed.push_back(chosen.array.cells[cell]);
    if (std::ssize(listed) > instance.cells) in.fail("a variable is listed twice");
  }
  std::vector<std::optional<Value>> given, values(instance.variables.size());
  for (Scanner in = node.required("values").text(); in.peek() != '\0';) {
    const std::optional<Value> v = in.accept('*') ? std::nullopt : std::optional(in.integer());
    given.insert(given.end(), in.repetitions(given.size()), v);
  }
  if (given.size() != listed.size())
    node.fail(std::to_string(given.size()) + " values for " + std::to_string(listed.size()) + " variables");
  for (std::size_t i = 0; i < listed.size(); ++i) {
    if (listed[i] == Declaration::kHole) continue;
    if (values[listed[i]]) node.fail(quote(instance.nameOf(listed[i])) + " is listed twice");
    values[listed[i]] = given[i];
  }
  return values;
}

}  // namespace

std::optional<std::string> checkSolution(const Instance& instance, std::string bytes, const std::string& name) {
  Instance names;  // the instance's arrays under the solution's file name, for messages
  std::tie(names.file, names.declarations, names.declared) = std::tie(name, instance.declarations, instance.declared);
  tinyxml2::XMLDocument document;
  const Node node =
      parseXml(document, lastInstantiation(decode(decompress(std::move(bytes), name), name), names), names);
  node.expect({"type", "cost"}, {"list", "values"});
  const std::vector<std::optional<Value>> values = readValues(node, instance);
  std::vector<bool> used(values.size());
  for (const Constraint& c : instance.constraints) markVariables(c.expr, used);
  if (instance.objective) markVariables(instance.objective->expr, used);
  Solution solution;
  if (node.has("cost")) solution.cost = node.number("cost", 0);
  for (int x = 0; x < std::ssize(values); ++x) {
    if (!values[x] && used[x]) return instance.nameOf(x) + " has no value";
    solution.values.push_back(values[x].value_or(instance.variables[x].domain.min()));
  }
  return findViolation(instance, solution);
}

std::string writeSolution(const Instance& instance, const Solution& solution, bool optimal) {
  std::string names, values;
  for (const Declaration& array : instance.declarations) {
    names += " " + array.name;
    for (std::size_t i = 0; i < array.shape.size(); ++i) names += "[]";
    for (const int x : array.cells)
      values += x == Declaration::kHole ? " *" : " " + std::to_string(solution.values.at(x));
  }
  const std::string cost = solution.cost ? " cost=\"" + std::to_string(*solution.cost) + "\"" : "";
  return std::string("<instantiation type=\"") + (optimal ? "optimum" : "solution") + "\"" + cost + "> <list>" + names +
         " </list> <values>" + values + " </values> </instantiation>";
}

}  // namespace mini
