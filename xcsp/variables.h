#pragma once

#include "xcsp/node.h"

namespace mini {

// Reads <var> and <array> elements into the instance.
class VariableReader {
 public:
  explicit VariableReader(Instance& instance) : instance_(instance) {}

  void read(const Node& node) {
    const bool isArray = node.name() == "array";
    node.expect(isArray ? "type as size startIndex" : "type as", isArray ? "domain" : "");
    const string_view type = node.attribute("type", "integer");
    if (type != "integer") node.where().unsupported(quote(type), " variables");
    if (node.number("startIndex", 0) != 0)
      node.where().unsupported("an array whose startIndex is not 0");
    const vector<Value> shape = isArray ? shapeOf(node) : vector<Value>();
    instance_.declare(string(node.attribute("id")), shape, node.line());
    const size_t size = instance_.declarations().back().cells.size();
    Domains domains = node.isLeaf() ? domainsOf(node, size) : Domains(size, kNoDomain);
    for (const Node& part : node.children()) assign(part, domains);
    for (size_t cell = 0; cell < size; ++cell) {
      const int domain = domains[domains.size() == 1 ? 0 : cell];
      if (domain != kNoDomain) instance_.fill(narrow(cell), domain);
    }
    byId_[node.attribute("id")] = std::move(domains);
  }

 private:
  static constexpr int kNoDomain = -1;

  static vector<Value> shapeOf(const Node& node) {
    vector<Value> shape;
    Parser in = node.parse("size");
    do {
      in.expect("[");
      shape.push_back(in.integer());
      if (shape.back() < 1) node.fail("needs positive sizes, not ", quote(in.text()));
      in.expect("]");
    } while (in.more());
    return shape;
  }

  using Domains = vector<int>;  // their numbers: one for all cells, or one for each

  Domains domainsOf(const Node& node, size_t size) {
    Parser in = node.text();
    if (!node.has("as")) {
      if (!byText_.contains(in.text()))
        byText_[in.text()] = instance_.addDomain(in.ranges(), node.line());
      return {byText_[in.text()]};
    }
    in.finish();
    const auto lender = byId_.find(node.attribute("as"));
    if (lender == byId_.end())
      node.fail("borrows from the undeclared ", quote(node.attribute("as")));
    if (lender->second.size() != 1 && lender->second.size() != size)
      node.where().unsupported("'as' on mixed domains");
    return lender->second;
  }

  // Applies one <domain for="...">.
  void assign(const Node& part, Domains& domains) {
    const int domain = domainsOf(part.expect("for as"), 1)[0];
    if (part.has("id")) byId_[part.attribute("id")] = {domain};
    Parser in = part.parse("for");
    if (in.text() == "others") {
      ranges::replace(domains, kNoDomain, domain);
      return;
    }
    while (in.more()) {
      const Selection chosen = in.selection();
      if (&chosen.array != &instance_.declarations().back())
        part.fail("is for the array ", quote(chosen.array.name));
      for (const int cell : chosen.cells) {
        if (domains[cell] != kNoDomain) part.fail("gives a cell a second domain");
        domains[cell] = domain;
      }
    }
  }

  Instance& instance_;
  std::unordered_map<string_view, int> byText_;
  std::unordered_map<string_view, Domains> byId_;
};

}  // namespace mini
