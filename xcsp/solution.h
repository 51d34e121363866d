// Solutions as <instantiation> elements, in the form that both the official checker and PyCSP3 accept.
#pragma once

#include "model/checker.h"
#include "xcsp/xml.h"

namespace mini {

inline string writeSolution(const Instance& instance, const Solution& solution, bool optimal) {
  string names, values;
  for (const Declaration& array : instance.declarations) {
    names += " " + array.name;
    for (size_t i = 0; i < array.shape.size(); ++i) names += "[]";
    for (const int x : array.cells) values += x == kHole ? " *" : cat(" ", solution.values.at(x));
  }
  const string cost = solution.cost ? cat(" cost=\"", *solution.cost, '"') : "";
  return cat("<instantiation type=\"", optimal ? "optimum" : "solution", '"', cost, "> <list>", names, " </list>",
             " <values>", values, " </values> </instantiation>");
}

// The last <instantiation> of a solver's output or a bare file, on the lines where it was.
inline string lastInstantiation(const string& output, const Instance& file) {
  string text;
  const bool prefixed = output.starts_with("v ") || output.find("\nv ") != string::npos;
  for (const auto part : views::split(output, '\n')) {
    const string_view line(part.begin(), part.end());
    text += cat(!prefixed ? line : line.starts_with("v ") ? line.substr(1) : "", "\n");
  }
  const size_t start = text.rfind("<instantiation"), end = text.find("</instantiation>", start);
  if (end == string::npos) file.fail(1, "there is no complete <instantiation> to check");
  return cat(string(lineEnds(text, start), '\n'), text.substr(start, end - start), "</instantiation>");
}

// By variable; nothing for one that is absent or starred.
inline vector<optional<Value>> readValues(const Node& node, const Instance& instance) {
  vector<int> listed;
  for (Scanner in = node.required("list").text(); in.more() && ssize(listed) <= instance.cells;)
    for (const auto part = in.select(in.word()); const Value i : part.cells) listed.push_back(part.array.cells[i]);
  vector<optional<Value>> given, values(instance.variables.size());
  for (Scanner in = node.required("values").text(); in.more();) {
    const optional<Value> v = in.accept("*") ? nullopt : optional(in.integer());
    given.insert(given.end(), in.repetitions(given.size()), v);
  }
  if (given.size() != listed.size()) node.fail("has ", given.size(), " values for ", listed.size(), " variables");
  for (size_t i = 0; const int x : listed)
    if (++i; x != kHole && exchange(values[x], given[i - 1])) node.fail("lists ", instance.nameOf(x), " twice");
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
  const vector<optional<Value>> values = readValues(node.expect("type cost", "list values"), file);
  Value missing = file.objective ? firstMissing(file.objective->expr, values) : -1;
  for (const Constraint& c : file.constraints) missing = std::max(missing, firstMissing(c.expr, values));
  if (missing >= 0) return file.nameOf(missing) + " has no value";
  Solution solution = {{}, node.has("cost") ? optional(node.number("cost", 0)) : nullopt};
  for (int x = 0; const auto& v : values) solution.values.push_back(v.value_or(file.variables[x++].domain.min()));
  return checker::findViolation(file, solution);
}

}  // namespace mini
