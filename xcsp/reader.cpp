// Reads an <instance> and its variables.
#include "xcsp/constraints.h"
#include "xcsp/source.h"
#include "xcsp/xcsp.h"

namespace mini {
namespace {

class VariableReader {
 public:
  explicit VariableReader(Instance& instance) : instance_(instance) {}

  void read(const Node& node) {
    const bool array = node.name() == "array";
    array ? node.expect({"type", "as", "size", "startIndex"}, {"domain"}) : node.expect({"type", "as"});
    const std::string type = node.attribute("type", "integer");
    if (type != "integer") node.unsupported("variables of type " + quote(type));
    if (node.number("startIndex", 0) != 0) node.unsupported("an array whose startIndex is not 0");
    const std::string name = node.attribute("id");
    const std::size_t size =
        instance_.declare(name, array ? shapeOf(node) : std::vector<Value>(), node.line()).cells.size();
    std::vector<const IntSet*> domains(size, node.children().empty() && !node.has("as") ? domainOf(node) : nullptr);
    if (node.has("as")) borrow(node, domains);
    for (const Node& part : node.children()) assign(part, domains);
    for (std::size_t cell = 0; cell < size; ++cell) {
      if (domains[cell] != nullptr) instance_.fill(static_cast<int>(cell), *domains[cell], node.line());
    }
    byId_[name] = std::ranges::count(domains, domains[0]) == std::ssize(domains) ? std::vector{domains[0]} : domains;
  }

 private:
  std::vector<Value> shapeOf(const Node& node) const {
    const std::string size = node.attribute("size");
    Scanner in(instance_, size, node.line());
    std::vector<Value> shape;
    do {
      in.expect('[');
      shape.push_back(in.integer());
      if (shape.back() < 1) node.fail("the size " + quote(size) + " must be positive");
      in.expect(']');
    } while (in.peek() != '\0');
    return shape;
  }

  const IntSet* domainOf(const Node& node) {
    Scanner in = node.text();
    const auto known = byText_.find(in.source());
    return known != byText_.end() ? &known->second : &byText_.emplace(in.source(), in.integers()).first->second;
  }

  void borrow(const Node& node, std::vector<const IntSet*>& domains) {
    const auto lender = byId_.find(node.attribute("as"));
    if (lender == byId_.end()) node.fail("'as' names the undeclared " + quote(node.attribute("as")));
    node.text().finish();
    if (lender->second.size() != 1 && lender->second.size() != domains.size())
      node.unsupported("'as' on mixed domains of another size");
    for (std::size_t cell = 0; cell < domains.size(); ++cell)
      domains[cell] = lender->second[cell % lender->second.size()];
  }

  // Applies one <domain for="...">.
  void assign(const Node& part, std::vector<const IntSet*>& domains) {
    part.expect({"for", "as"});
    std::vector<const IntSet*> own = {domainOf(part)};
    if (part.has("as")) borrow(part, own);
    if (part.has("id")) byId_[part.attribute("id")] = own;
    const std::string cells = part.attribute("for");
    if (cells == "others")
      return std::replace(domains.begin(), domains.end(), static_cast<const IntSet*>(nullptr), own[0]);
    for (Scanner in(instance_, cells, part.line()); in.peek() != '\0';) {
      const Scanner::Selection chosen = in.selection();
      if (&chosen.array != &instance_.declarations.back())
        part.fail("'for' names another array, " + quote(chosen.array.name));
      for (const int cell : chosen.cells) {
        if (domains[cell] != nullptr) part.fail("a cell of " + quote(chosen.array.name) + " is given a domain twice");
        domains[cell] = own[0];
      }
    }
  }

  Instance& instance_;
  std::unordered_map<std::string_view, IntSet> byText_;
  std::unordered_map<std::string, std::vector<const IntSet*>> byId_;  // one domain for all cells, or one for each
};

Node section(const Node& root, const char* name, const Instance& instance) {
  const std::vector<Node> nodes = root.children(name);
  if (nodes.size() > 1) nodes[1].fail("the instance has a second " + nodes[1].tag());
  return nodes.empty() ? Node(instance, nullptr) : nodes[0];
}

}  // namespace

Instance readInstance(std::string bytes, const std::string& name) {
  Instance instance;
  instance.file = name;
  tinyxml2::XMLDocument document;
  const Node root = parseXml(document, decode(decompress(std::move(bytes), name), name), instance);
  if (root.name() != "instance") root.refuse({"instance"});
  root.expect({"format", "type"}, {"variables", "constraints", "objectives", "annotations"});
  if (root.attribute("format", "XCSP3") != "XCSP3") root.unsupported("the format " + quote(root.attribute("format")));
  const Node variables = section(root, "variables", instance), objectives = section(root, "objectives", instance);
  const std::string type = root.attribute("type", objectives ? "COP" : "CSP");
  if (type == "csp" || type == "cop") root.fail("the type " + quote(type) + " has the wrong letter case");
  if (type != "CSP" && type != "COP") root.unsupported("an instance of type " + quote(type));
  if (!variables) root.fail("the instance lacks its <variables>");

  variables.expect({}, {"var", "array"});
  if (variables.children().empty()) variables.text().finish();
  VariableReader declarations(instance);
  for (const Node& node : variables.children()) declarations.read(node);
  ConstraintReader reader(instance);
  if (const Node constraints = section(root, "constraints", instance)) reader.block(constraints);
  if (objectives) reader.objectives(objectives);
  if ((type == "COP") != bool(objectives))
    root.fail(objectives ? "an instance with <objectives> needs type=\"COP\"" : "a COP needs <objectives>");
  return instance;
}

}  // namespace mini
