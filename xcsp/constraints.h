// Reads the elements under <constraints> and <objectives>, and lowers each form to a predicate or a table.
#pragma once

#include "xcsp/xml.h"

namespace mini {

constexpr string_view kInBlock = "block group slide intension extension sum allDifferent element instantiation";
constexpr string_view kConstraints = kInBlock.substr(kInBlock.find("intension")), kGoals = "minimize maximize";

struct ConstraintReader {
  explicit ConstraintReader(Instance& instance) : instance_(instance) {}

  void block(const Node& node) {
    if (node.expect("", kInBlock).isLeaf()) node.text().finish();
    for (const Node& child : node.children()) {
      if (child.name() == "block") block(child);
      else if (child.name() == "group") group(child);
      else if (child.name() == "slide") slide(child);
      else constraint(child, cat(child.attribute("id", "")));
      arguments_ = {};
    }
  }

  void objective(const Node& goal) {
    const string_view type = goal.expect("type", "list coeffs").attribute("type", "expression");
    const std::map<string_view, Op> types = {{"expression", Op::Add}, {"sum", Op::Add},     {"product", Op::Mul},
                                             {"minimum", Op::Min},    {"maximum", Op::Max}, {"nValues", Op::NValues}};
    if (type == "lex") goal.unsupported("an objective of type 'lex'");
    if (!types.contains(type)) goal.fail("has the unknown type ", quote(type));
    List terms = goal.isLeaf() ? list(goal) : weighted(goal);
    if (terms.empty() || (type == "expression" && terms.size() > 1)) goal.fail("needs one expression, or a typed list");
    instance_.add({join(types.at(type), std::move(terms)), {}, lasting(goal.name(), kGoals), goal.line()});
  }

 private:
  using List = vector<Expr>;

  // An empty conjunction is true; an empty sum or disjunction is 0.
  static Expr join(Op op, List operands) {
    if (operands.size() < (op == Op::Ne ? 2 : 1)) return op == Op::And || op == Op::Ne ? 1 : 0;
    return operands.size() == 1 && op != Op::NValues ? std::move(operands[0]) : Expr(op, std::move(operands));
  }
  static Expr prefixed(Op op, Expr first, List rest) {
    rest.insert(rest.begin(), std::move(first));
    return {op, std::move(rest)};
  }
  static string_view lasting(string_view word, string_view list) { return list.substr(list.find(word), word.size()); }
  static Expr minus(const Expr& index, Value start) { return start == 0 ? index : index - start; }

  // Forms that compare all pairs are refused before they exhaust the memory.
  void expand(const Node& at, __int128 size) const { instance_.limit(at.line(), "the expanded size", size, kMaxCells); }

  List list(const Node& node) { return node.text(&arguments_).items(); }
  List list(const Node& node, size_t length) {
    List items = list(node);
    if (items.size() != length) node.fail("has ", items.size(), " item(s) instead of ", length);
    return items;
  }

  // The items of <list>, each times its coefficient.
  List weighted(const Node& node) {
    List items = list(node.required("list"));
    const Node coeffs = node.optional("coeffs");
    for (size_t i = 0; Expr & k : coeffs ? list(coeffs, items.size()) : List())
      if (Expr& item = items[i++]; k.op != Op::Constant || k.value != 1) item = std::move(k) * std::move(item);
    return items;
  }

  // One more than the highest %i in a template.
  static size_t countParameters(const Node& node) {
    size_t count = 0;
    for (const Node& child : node.children()) count = std::max(count, countParameters(child));
    const string_view text = node.isLeaf() ? node.text().text : "";
    for (size_t at = text.find('%'); at != string_view::npos; at = text.find('%', at + 1))
      if (!text.substr(at).starts_with("%.")) count = std::max(count, strtoul(&text[at] + 1, nullptr, 10) + 1);
    return count;
  }

  void group(const Node& node) {
    const vector<Node> children = node.expect("", cat("args ", kConstraints)).children();
    if (children.empty() || children[0].name() == "args") node.fail("must start with a constraint");
    const size_t parameters = countParameters(children[0]);
    for (size_t row = 1; row < children.size(); ++row) {
      children[row].mustBeAmong("args");
      arguments_ = {children[row].expect("").text().items(), parameters, children[row].line()};
      constraint(children[0], node.has("id") ? cat(node.attribute("id"), "[", row - 1, "]") : "");
    }
  }

  void slide(const Node& node) {
    node.expect("circular", cat("list ", kConstraints));
    const vector<Node> lists = node.children("list"), children = node.children();
    if (lists.empty() || children.size() != lists.size() + 1 || children.back().name() == "list")
      node.fail("must hold one or more <list> and then one constraint");
    const bool circular = node.attribute("circular", "") == "true";
    if (!circular && node.attribute("circular", "false") != "false") node.fail("needs circular true or false");
    const size_t parameters = countParameters(children.back());
    const auto sources = map(lists, [&](const Node& source) {
      const Value offset = source.expect("offset collect").number("offset", 1);
      const Value width = source.number("collect", lists.size() > 1 ? 1 : Value(parameters));
      if (offset < 1 || width < 1 || list(source).empty()) source.fail("needs items, a positive offset and a window");
      expand(source, std::max(offset, width));
      return std::tuple(list(source), offset, width);
    });
    const auto& [first, stride, span] = sources[0];
    for (Value step = 0; step * stride + (circular ? 1 : span) <= ssize(first); ++step) {
      arguments_ = {{}, parameters, node.line()};
      for (const auto& [items, offset, width] : sources) {
        if (!circular && step * offset + width > ssize(items)) node.fail("has a list that is too short");
        for (Value i = 0; i < width; ++i) arguments_.items.push_back(items[(step * offset + i) % ssize(items)]);
      }
      constraint(children.back(), cat(node.attribute("id", "")));
    }
  }

  void constraint(const Node& node, const string& id) {
    const string_view tag = lasting(node.name(), kConstraints);
    Constraint c = {.tag = tag, .line = arguments_.line != 0 ? arguments_.line : node.line(), .id = id};
    if (tag == "intension") c.expr = intension(node);
    if (tag == "extension") c.expr = extension(node, c.table);
    if (tag == "sum") c.expr = condition(node, join(Op::Add, weighted(node.expect("", "list coeffs condition"))));
    if (tag == "allDifferent") c.expr = allDifferent(node);
    if (tag == "element") c.expr = node.children("matrix").empty() ? element(node) : matrixElement(node);
    if (tag == "instantiation") c.expr = instantiation(node);
    instance_.add(std::move(c));
  }

  Expr intension(const Node& node) {
    Scanner in = (node.expect("", "function").isLeaf() ? node : node.required("function")).text(&arguments_);
    Expr predicate = in.expression();
    in.finish();
    return predicate;
  }

  // Returns the scope and sets `table`, which is read once for each text. A unary table becomes a predicate instead.
  Expr extension(const Node& node, shared_ptr<const Table>& table) {
    const bool allowed = node.children("conflicts").empty();
    node.expect("type", allowed ? "list supports" : "list conflicts");
    if (node.has("type")) node.unsupported("a table of type ", quote(node.attribute("type")));
    Expr scope(Op::Add, list(node.required("list")));
    if (scope.args.empty()) node.fail("has an empty <list>");
    if (lastTable_.first != pair(node.element, scope.args.size())) {
      Scanner in = node.required(allowed ? "supports" : "conflicts").text();
      if (scope.args.size() == 1 && !in.sees("(")) return within(scope.args[0], allowed ? in.ranges() : ~in.ranges());
      shared_ptr<Table>& known = tables_[{std::hash<string_view>()(in.text), in.text, scope.args.size(), allowed}];
      if (!known) in.tuples(*(known = std::make_shared<Table>(scope.args.size(), allowed)));
      lastTable_ = {{node.element, scope.args.size()}, known};
    }
    table = lastTable_.second;
    return scope;
  }

  // Only the part of the set that the subject can reach is spelt out, and long ranges never are.
  Expr within(const Expr& subject, const IntSet& set) const {
    const Range reach = instance_.rangeOf(subject, arguments_.line);
    const IntSet values = set & IntSet(reach.lo, reach.hi);
    const vector<Value> members = values.values(10'000);
    if (values.size() == ssize(members)) return prefixed(Op::In, subject, List(members.begin(), members.end()));
    return join(Op::Or, map(values.ranges(), [&](Range range) { return subject >= range.lo && subject <= range.hi; }));
  }

  // What the node's <condition> or <value> says of the subject.
  Expr condition(const Node& node, Expr subject) {
    const Node value = node.optional("value");
    if (value && node.optional("condition")) value.fail("cannot go with <condition>");
    if (value) return std::move(subject) == list(value, 1)[0];
    Scanner in = node.required("condition").text(&arguments_);
    const string_view name = in.expect("(").word();
    Expr e(in.operation(name), {});
    if (e.op < Op::Lt || e.op > Op::In) in.fail(quote(name), " is no operator for a condition");
    in.expect(",");
    e.args.push_back(std::move(subject));
    const bool isSet = e.op == Op::In && in.accept("{");
    for (; isSet && !in.accept("}"); in.accept(",")) e.args.push_back(in.expression());
    if (!isSet) e.args.push_back(in.expression());
    if (!isSet && e.op == Op::In) e = e.args[0] >= e.args[1] && e.args[0] <= in.expect("..").expression();
    in.expect(")").finish();
    return name == "notin" ? !std::move(e) : std::move(e);
  }

  Expr allDifferent(const Node& node) {
    const bool isMatrix = !node.children("matrix").empty();
    const Node except = node.expect("", isMatrix ? "matrix except" : "list except").optional("except");
    if (node.children("list").size() > 1) return differentLists(node, except);
    if (!isMatrix) return different(list(node.isLeaf() ? node : node.required("list")), except);
    vector<List> lines = node.required("matrix").text(&arguments_).rows();
    for (size_t j = 0, height = lines.size(); j < lines[0].size(); ++j)
      lines.push_back(map(std::span(lines).first(height), [&](const List& row) { return row[j]; }));
    return join(Op::And, map(lines, [&](const List& line) { return different(line, except); }));
  }

  // An item that takes an excepted value is mapped to a spare value of its own, which differs from everything.
  Expr different(List items, const Node& except) {
    if (!except) return join(Op::Ne, std::move(items));
    const List excepted = list(except);
    expand(except, items.size() * excepted.size());
    Value spare = 0;
    for (const Expr& item : items) spare = std::max(spare, instance_.rangeOf(item, except.line()).hi);
    for (Expr& item : items) item = Expr(Op::If, {prefixed(Op::In, item, excepted), ++spare, item});
    return join(Op::Ne, std::move(items));
  }

  // Each item is compared with the one at its place in the other list.
  static Expr itemwise(Op each, Op whole, const List& a, const List& b) {
    return join(whole, map(iota(a.size()), [&](int i) { return Expr::of(each, a[i], b[i]); }));
  }

  Expr differentLists(const Node& node, const Node& except) {
    const size_t length = list(node.children("list")[0]).size();
    const auto lists = map(node.children("list"), [&](const Node& child) { return list(child.expect(""), length); });
    const vector<List> excepted = except ? except.text().rows() : vector<List>();
    if (except && excepted[0].size() != length) except.fail("has tuples of the wrong length");
    expand(node, __int128{length} * lists.size() * lists.size() * (excepted.size() + 1));
    List pairs;
    for (size_t i = 0; i < lists.size(); ++i) {
      const Expr excused = join(Op::Or, map(excepted, std::bind_front(itemwise, Op::Eq, Op::And, lists[i])));
      for (size_t j = 0; j < i; ++j) pairs.push_back(itemwise(Op::Ne, Op::Or, lists[i], lists[j]) || excused);
    }
    return join(Op::And, std::move(pairs));
  }

  Expr element(const Node& node) {
    node.expect("", "list index value condition");
    const Node source = node.required("list", "startIndex"), index = node.optional("index", "rank");
    const List items = list(source);
    if (items.empty()) source.fail("is empty");
    if (!index) return join(Op::Or, map(items, [&](const Expr& item) { return condition(node, item); }));
    const Expr position = minus(list(index, 1)[0], source.number("startIndex", 0));
    const string_view rank = index.attribute("rank", "any");
    if (rank != "any" && rank != "first" && rank != "last") index.fail("has the unknown rank ", quote(rank));
    List parts = {condition(node, prefixed(Op::At, position, items))};
    for (Value i = 0; rank != "any" && i < ssize(items); ++i)
      parts.push_back(!condition(node, items[i]) || (rank == "first" ? position <= i : position >= i));
    return join(Op::And, std::move(parts));
  }

  // A row outside the matrix leads outside the list of cells; a column has to be checked.
  Expr matrixElement(const Node& node) {
    node.expect("", "matrix index value condition");
    const Node source = node.required("matrix", "startRowIndex startColIndex");
    const vector<List> rows = source.text(&arguments_).rows();
    const List indices = list(node.required("index"), 2);
    const Expr column = minus(indices[1], source.number("startColIndex", 0));
    List cells = {minus(indices[0], source.number("startRowIndex", 0)) * ssize(rows[0]) + column};
    for (const List& row : rows) cells.insert(cells.end(), row.begin(), row.end());
    return column >= 0 && column < ssize(rows[0]) && condition(node, Expr(Op::At, std::move(cells)));
  }

  Expr instantiation(const Node& node) {
    const List items = list(node.expect("type", "list values").required("list"));
    return itemwise(Op::Eq, Op::And, items, list(node.required("values"), items.size()));
  }

  Instance& instance_;
  Arguments arguments_;
  pair<pair<const tinyxml2::XMLElement*, size_t>, shared_ptr<Table>> lastTable_;       // by node and arity
  std::map<std::tuple<size_t, string_view, size_t, bool>, shared_ptr<Table>> tables_;  // hash first
};

}  // namespace mini
