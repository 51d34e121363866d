#include "xcsp/constraints.h"

namespace mini {
namespace {

struct PredicateForm {
  const char* tag;
  Expr (*read)(const Node&);
};

constexpr PredicateForm kPredicateForms[] = {{"intension", readIntension},
                                             {"sum", readSum},
                                             {"allDifferent", readAllDifferent},
                                             {"element", readElement},
                                             {"instantiation", readInstantiation}};

// What a template asks for.
struct Parameters {
  size_t count = 0;      // one more than its highest %i
  bool hasRest = false;  // it has %...
};

void findParameters(const Node& node, Parameters& found) {
  for (const Node& child : node.children()) findParameters(child, found);
  const string_view text = node.isLeaf() ? node.text().text() : "";
  for (size_t at = text.find('%'); at != string_view::npos; at = text.find('%', at + 1)) {
    if (text.substr(at).starts_with("%.")) found.hasRest = true;
    else found.count = std::max(found.count, std::strtoul(&text[at] + 1, nullptr, 10) + 1);
  }
}

shared_ptr<const string> idOf(const Node& node) {
  if (node.attribute("id", "").empty()) return nullptr;
  return std::make_shared<string>(node.attribute("id"));
}

// A list of a slide: at each step its window moves on by `offset`.
struct Window {
  List items;
  Value offset;
  Value width;
};

Window windowOf(const Node& list, Value usualWidth) {
  list.expect("offset collect");
  Window window = {list.items(), list.number("offset", 1), list.number("collect", usualWidth)};
  if (window.offset < 1 || window.width < 1 || window.items.empty())
    list.fail("needs items, a positive offset and a window");
  list.where().limit("the expanded size", std::max(window.offset, window.width), kMaxCells);
  return window;
}

}  // namespace

ConstraintReader::ConstraintReader(Instance& instance, Vocabulary& vocabulary,
                                   const Dialect& dialect)
    : instance_(instance), vocabulary_(vocabulary), dialect_(dialect), tags_("extension") {
  for (const PredicateForm& form : kPredicateForms) tags_ += cat(" ", form.tag);
  for (const CustomForm& form : dialect.forms) tags_ += cat(" ", form.tag);
}

void ConstraintReader::readBlock(const Node& node) {
  node.expect("", tags_ + " block group slide");
  if (node.isLeaf()) node.text().finish();
  for (const Node& child : node.children()) {
    if (child.name() == "block") readBlock(child);
    else if (child.name() == "group") readGroup(child);
    else if (child.name() == "slide") readSlide(child);
    else add(child, idOf(child));
    vocabulary_.argumentLine = 0;
  }
}

void ConstraintReader::readGroup(const Node& node) {
  const vector<Node> children = node.expect("", "args " + tags_).children();
  if (children.empty() || children[0].name() == "args") node.fail("must start with a constraint");
  Parameters parameters;
  findParameters(children[0], parameters);
  vocabulary_.firstOfRest = parameters.count;
  const shared_ptr<const string> id = idOf(node);
  for (int row = 0; row + 1 < ssize(children); ++row) {
    const Node& args = children[row + 1];
    args.mustBeAmong("args");
    vocabulary_.argumentLine = 0;
    vocabulary_.arguments = args.expect("").text().arguments();
    vocabulary_.argumentLine = args.line();
    const size_t given = vocabulary_.arguments.size();
    if (given > parameters.count && !parameters.hasRest)
      args.fail("has ", given, " items, but its template takes ", parameters.count);
    add(children[0], id, row);
  }
}

void ConstraintReader::readSlide(const Node& node) {
  const vector<Node> children = node.expect("circular", "list " + tags_).children();
  const vector<Node> lists = node.children("list");
  if (lists.empty() || children.size() != lists.size() + 1 || children.back().name() == "list")
    node.fail("must hold one or more <list> and then one constraint");
  dialect_.inspect(node, {});
  const bool circular = node.flag("circular", false);
  Parameters parameters;
  findParameters(children.back(), parameters);
  const Value usualWidth = lists.size() > 1 ? 1 : static_cast<Value>(parameters.count);
  const auto windows = mapped(lists, [&](const Node& list) { return windowOf(list, usualWidth); });
  Value collected = 0;
  for (const Window& window : windows) collected += window.width;
  if (std::cmp_greater(collected, parameters.count) && !parameters.hasRest)
    node.fail("collects ", collected, " items, but its template takes ", parameters.count);
  const Value lastStart = ssize(windows[0].items) - (circular ? 1 : windows[0].width);
  vocabulary_.firstOfRest = parameters.count;
  vocabulary_.argumentLine = node.line();
  const shared_ptr<const string> id = idOf(node);
  for (Value step = 0; step * windows[0].offset <= lastStart; ++step) {
    vocabulary_.arguments.clear();
    for (const auto& [items, offset, width] : windows) {
      const Value first = step * offset;
      if (!circular && first + width > ssize(items)) node.fail("has a list that is too short");
      for (Value i = first; i < first + width; ++i)
        vocabulary_.arguments.push_back({items[i % ssize(items)], ""});
    }
    add(children.back(), id);
  }
}

void ConstraintReader::add(const Node& node, const shared_ptr<const string>& id, int row) {
  Constraint constraint = readOne(node);
  constraint.line = vocabulary_.argumentLine != 0 ? vocabulary_.argumentLine : node.line();
  constraint.id = id;
  constraint.row = row;
  instance_.add(std::move(constraint));
  dialect_.inspect(node, instance_.constraints().back());
}

Constraint ConstraintReader::readOne(const Node& node) {
  const string_view tag = node.name();
  for (const CustomForm& form : dialect_.forms)
    if (tag == form.tag && form.applies(node))
      return {.custom = std::make_shared<CustomConstraint>(form.read(node))};
  for (const PredicateForm& form : kPredicateForms)
    if (tag == form.tag) return {.expr = form.read(node), .tag = form.tag};
  Constraint extension = extensions_.read(node);
  extension.tag = "extension";
  return extension;
}

}  // namespace mini
