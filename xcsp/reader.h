// Reads an <instance> and its variables.
#pragma once

#include "xcsp/constraints.h"

namespace mini {

struct VariableReader {
  explicit VariableReader(Instance& instance) : instance_(instance) {}

  void read(const Node& node) {
    const bool isArray = node.name() == "array";
    node.expect(isArray ? "type as size startIndex" : "type as", isArray ? "domain" : "");
    if (node.attribute("type", "integer") != "integer") node.unsupported(quote(node.attribute("type")), " variables");
    if (node.number("startIndex", 0) != 0) node.unsupported("an array whose startIndex is not 0");
    instance_.declare(cat(node.attribute("id")), isArray ? shapeOf(node) : vector<Value>(), node.line());
    const size_t size = instance_.declarations.back().cells.size();
    Domains domains = node.isLeaf() ? domainsOf(node, size) : Domains(size);
    for (const Node& part : node.children()) assign(part, domains);
    for (size_t cell = 0; cell < size; ++cell)
      if (const IntSet* domain = domains[cell % domains.size()]) instance_.fill(static_cast<int>(cell), *domain);
    byId_[node.attribute("id")] = std::move(domains);
  }

 private:
  using Domains = vector<const IntSet*>;  // one for all cells, or one for each; null for a hole

  static vector<Value> shapeOf(const Node& node) {
    vector<Value> shape;
    for (Scanner in = node.scan("size"); shape.empty() || in.more(); in.expect("]"))
      if (shape.emplace_back(in.expect("[").integer()) < 1) node.fail("needs positive sizes, not ", quote(in.text));
    return shape;
  }

  Domains domainsOf(const Node& node, size_t size) {
    Scanner in = node.text();
    if (!node.has("as") && byText_.contains(in.text)) return {&byText_.at(in.text)};
    if (!node.has("as")) return {&byText_.emplace(in.text, instance_.checked(in.ranges(), node.line())).first->second};
    in.finish();
    const auto lender = byId_.find(node.attribute("as"));
    if (lender == byId_.end()) node.fail("borrows from the undeclared ", quote(node.attribute("as")));
    if (lender->second.size() != 1 && lender->second.size() != size) node.unsupported("'as' on mixed domains");
    return lender->second;
  }

  // Applies one <domain for="...">.
  void assign(const Node& part, Domains& domains) {
    const IntSet* domain = domainsOf(part.expect("for as"), 1)[0];
    if (part.has("id")) byId_[part.attribute("id")] = {domain};
    Scanner in = part.scan("for");
    if (in.text == "others") return void(ranges::replace(domains, nullptr, domain));
    while (in.more()) {
      const Scanner::Selection chosen = in.select(in.word());
      if (&chosen.array != &instance_.declarations.back()) part.fail("is for the array ", quote(chosen.array.name));
      for (const Value cell : chosen.cells)
        if (exchange(domains[cell], domain) != nullptr) part.fail("gives a cell a second domain");
    }
  }

  Instance& instance_;
  std::unordered_map<string_view, IntSet> byText_;
  std::unordered_map<string_view, Domains> byId_;
};

// Fills an instance that has only its file name. The bytes may be compressed, and in any of the usual encodings.
inline void readInstance(string bytes, Instance& instance) {
  tinyxml2::XMLDocument document;
  const Node root = parseXml(document, source::decode(std::move(bytes), instance), instance);
  root.mustBeAmong("instance");
  root.expect("format type", "variables constraints objectives annotations");
  if (root.attribute("format", "XCSP3") != "XCSP3") root.unsupported("the format ", quote(root.attribute("format")));
  const Node goals = root.optional("objectives", "combination", kGoals);
  const string_view type = root.attribute("type", goals ? "COP" : "CSP");
  if (type != "CSP" && type != "COP") root.unsupported("an instance of type ", quote(type), "; mini has CSP and COP");
  if ((type == "COP") != (goals && !goals.isLeaf())) root.fail("needs both type=\"COP\" and an objective, or neither");
  const Node variables = root.required("variables", "", "var array");
  if (variables.isLeaf()) variables.text().finish();
  for (VariableReader reader(instance); const Node& node : variables.children()) reader.read(node);
  ConstraintReader reader(instance);
  if (const Node constraints = root.optional("constraints", "", kInBlock)) reader.block(constraints);
  if (type == "COP" && goals.children().size() > 1) goals.unsupported("several objectives");
  if (type == "COP") reader.objective(goals.children()[0]);
}

}  // namespace mini
