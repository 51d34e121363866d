// Solutions as <instantiation> elements, in the form that both the official checker and PyCSP3 accept.
#pragma once

#include "model/checker.h"
#include "xcsp/xml.h"

namespace mini {

inline string writeSolution(const Instance& instance, const Solution& solution, bool optimal) {
  string names, values;
  for (const Declaration& array : instance.declarations) {
    names += " " + array.name;
    for (std::size_t i = 0; i < array.shape.size(); ++i) names += "[]";
    for (const int x : array.cells) values += x == kHole ? " *" : cat(" ", solution.values.at(x));
  }
  return cat("<instantiation type=\"", optimal ? "optimum" : "solution", solution.cost ? cat("\" cost=\"", *solution.cost) : "",
             "\"> <list>", names, " </list> <values>", values, " </values> </instantiation>");
}

// The last <instantiation> of a solver's output or a bare file, on the lines where it was.
inline string lastInstantiation(const string& output, const Instance& file) {
  string text;
  const bool prefixed = output.starts_with("v ") || output.find("\nv ") != string::npos;
  for (const auto part : std::views::split(output, '\n')) {
    const string_view line(part.begin(), part.end());
    text += cat(!prefixed ? line : line.starts_with("v ") ? line.substr(1) : "", "\n");
  }
  const std::size_t start = text.rfind("<instantiation"), end = text.find("</instantiation>", start);
  if (end == string::npos) file.fail(1, "there is no complete <instantiation> to check");
  return cat(string(std::count(text.data(), &text[start], '\n'), '\n'), text.substr(start, end - start), "</instantiation>");
}

// By variable; nothing for one that is absent or starred.
inline vector<optional<Value>> readValues(const Node& node, const Instance& instance) {
  vector<int> listed;
  for (Scanner in = node.required("list").text(); in.more() && ssize(listed) <= instance.cells;)
    for (const auto chosen = in.select(in.word()); const Value cell : chosen.cells) listed.push_back(chosen.array.cells[cell]);
  vector<optional<Value>> given, values(instance.variables.size());
  for (Scanner in = node.required("values").text(); in.more();) {
    const optional<Value> v = in.accept("*") ? nullopt : optional(in.integer());
    given.insert(given.end(), in.repetitions(given.size()), v);
  }
  if (given.size() != listed.size()) node.fail("has ", given.size(), " values for ", listed.size(), " variables");
  for (std::size_t i = 0; i < listed.size(); ++i)
    if (listed[i] != kHole && exchange(values[listed[i]], given[i])) node.fail("lists ", instance.nameOf(listed[i]), " twice");
  return values;
}

// A variable of the expression that has no value, or -1.
inline Value firstMissing(const Expr& e, const vector<optional<Value>>& values) {
  for (const Expr& arg : e.args)
    if (const Value x = firstMissing(arg, values); x >= 0) return x;
  return e.op == Op::Variable && !values[e.value] ? e.value : -1;
}

// What is wrong with the solution; nothing if all is well. `file` is the instance under the solution's file name.
inline optional<string> checkSolution(string bytes, const Instance& file) {
  tinyxml2::XMLDocument document;
  const Node node = parseXml(document, lastInstantiation(source::decode(std::move(bytes), file), file), file);
  node.expect("type cost", "list values");
  const vector<optional<Value>> values = readValues(node, file);
  Value missing = file.objective ? firstMissing(file.objective->expr, values) : -1;
  for (const Constraint& c : file.constraints) missing = std::max(missing, firstMissing(c.expr, values));
  if (missing >= 0) return file.nameOf(missing) + " has no value";
  Solution solution = {{}, node.has("cost") ? optional(node.number("cost", 0)) : nullopt};
  for (std::size_t x = 0; x < values.size(); ++x) solution.values.push_back(values[x].value_or(file.variables[x].domain.min()));
  return checker::findViolation(file, solution);
}

}  // namespace mini
