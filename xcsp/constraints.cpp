#include "xcsp/constraints.h"

#include <charconv>

namespace mini {
namespace {

constexpr std::array kTags = {"intension", "extension", "sum", "allDifferent", "element", "instantiation"};

// One more than the highest %i in a template.
std::size_t countParameters(const Node& node) {
  const std::vector<Node> children = node.children();
  std::size_t count = 0;
  for (const Node& child : children) count = std::max(count, countParameters(child));
  const std::string_view text = children.empty() ? node.text().source() : "";
  for (std::size_t at = text.find('%'); at != std::string_view::npos; at = text.find('%', at + 1)) {
    unsigned i = 0;
    if (std::from_chars(text.data() + at + 1, text.end(), i).ec == std::errc())
      count = std::max(count, i + std::size_t{1});
  }
  return count;
}

// An empty conjunction is true; an empty sum or disjunction is 0.
Expr join(Op op, std::vector<Expr> operands) {
  if (operands.size() == 1 && op != Op::Ne && op != Op::NValues) return std::move(operands[0]);
  if (operands.size() < (op == Op::Ne ? 2 : 1)) return op == Op::And || op == Op::Ne ? 1 : 0;
  return {op, std::move(operands)};
}

Expr at(Expr index, std::vector<Expr> items) {
  items.insert(items.begin(), std::move(index));
  return {Op::At, std::move(items)};
}

// Long ranges are not spelt out.
Expr within(const Expr& subject, const IntSet& values) {
  Expr members(Op::In, {subject});
  std::vector<Expr> options;
  for (const auto [lo, hi] : values.ranges()) {
    if (hi - lo > 100) options.push_back(subject >= lo && subject <= hi);
    for (Value v = lo; hi - lo <= 100 && v <= hi; ++v) members.args.emplace_back(v);
  }
  options.push_back(std::move(members));
  return join(Op::Or, std::move(options));
}

Expr minus(const Expr& index, Value start) { return start == 0 ? index : index - start; }

// Forms that compare all pairs are refused before they exhaust the memory.
void checkExpansion(const Node& node, std::size_t terms) {
  if (terms > kMaxCells) node.fail(node.tag() + " expands past the limit of " + std::to_string(kMaxCells) + " terms");
}

}  // namespace

void ConstraintReader::block(const Node& node) {
  node.expect({}, {"block", "group", "slide", kTags[0], kTags[1], kTags[2], kTags[3], kTags[4], kTags[5]});
  if (node.children().empty()) node.text().finish();
  for (const Node& child : node.children()) {
    arguments_ = {};
    if (child.name() == "block")
      block(child);
    else if (child.name() == "group")
      group(child);
    else if (child.name() == "slide")
      slide(child);
    else
      constraint(child, child.attribute("id", ""));
  }
}

void ConstraintReader::group(const Node& node) {
  node.expect({}, {"args", kTags[0], kTags[1], kTags[2], kTags[3], kTags[4], kTags[5]});
  const std::vector<Node> children = node.children();
  if (children.empty() || children[0].name() == "args") node.fail("a <group> starts with a constraint");
  const std::size_t parameters = countParameters(children[0]);
  const std::string id = node.attribute("id", "");
  for (std::size_t row = 1; row < children.size(); ++row) {
    if (children[row].name() != "args") children[row].fail("expected <args> but found " + children[row].tag());
    children[row].expect({});
    arguments_ = {children[row].text().list(), parameters, children[row].line()};
    constraint(children[0], id.empty() ? id : id + "[" + std::to_string(row - 1) + "]");
  }
}

void ConstraintReader::slide(const Node& node) {
  node.expect({"circular"}, {"list", kTags[0], kTags[1], kTags[2], kTags[3], kTags[4]});
  const std::vector<Node> lists = node.children("list"), children = node.children();
  if (lists.empty() || children.size() != lists.size() + 1 || children.back().name() == "list") {
    node.fail("a <slide> holds one or more <list> and then one constraint");
  }
  const std::string circular = node.attribute("circular", "false");
  if (circular != "true" && circular != "false") node.fail("'circular' is true or false, not " + quote(circular));
  const auto parameters = static_cast<Value>(countParameters(children.back()));
  std::vector<std::tuple<std::vector<Expr>, Value, Value>> sources;
  for (const Node& source : lists) {
    source.expect({"offset", "collect"});
    const Value usual = lists.size() == 1 ? std::max<Value>(parameters, 1) : 1;
    const auto& [items, offset, width] =
        sources.emplace_back(list(source), source.number("offset", 1), source.number("collect", usual));
    if (items.empty() || offset < 1 || width < 1)
      source.fail("a slide's list, offset and collect must not be empty or zero");
    checkExpansion(source, std::max(offset, width));
  }
  const auto& [first, stride, span] = sources[0];
  for (Value step = 0; step * stride + (circular == "true" ? 1 : span) <= std::ssize(first); ++step) {
    arguments_ = {{}, static_cast<std::size_t>(parameters), node.line()};
    for (const auto& [items, offset, width] : sources) {
      if (circular == "false" && step * offset + width > std::ssize(items))
        node.fail("a list of the <slide> is too short");
      for (Value i = 0; i < width; ++i) arguments_.items.push_back(items[(step * offset + i) % std::ssize(items)]);
    }
    constraint(children.back(), node.attribute("id", ""));
  }
}

void ConstraintReader::constraint(const Node& node, const std::string& id) {
  const std::string_view name = node.name();
  Constraint c;
  if (name == "extension") c = extension(node);
  if (name == "intension") c.expr = intension(node);
  if (name == "sum") c.expr = sum(node);
  if (name == "allDifferent") c.expr = allDifferent(node);
  if (name == "element") c.expr = element(node);
  if (name == "instantiation") c.expr = instantiation(node);
  c.tag = *std::ranges::find(kTags, name);
  c.line = arguments_.line != 0 ? arguments_.line : node.line();
  c.id = id;
  instance_.add(std::move(c));
}

Expr ConstraintReader::intension(const Node& node) {
  node.expect({}, {"function"});
  const Node function = node.optional("function");
  Scanner in = (function ? function : node).text();
  Expr predicate = in.with(arguments_).expression();
  in.finish();
  return predicate;
}

Constraint ConstraintReader::extension(const Node& node) {
  node.expect({"type"}, {"list", "supports", "conflicts"});
  if (node.has("type")) node.unsupported("a table of type " + quote(node.attribute("type")));
  Constraint c;
  c.expr = Expr(Op::Add, list(node.required("list")));
  const Node supports = node.optional("supports"), conflicts = node.optional("conflicts");
  if (bool(supports) == bool(conflicts)) node.fail("<extension> needs either <supports> or <conflicts>");
  const int arity = static_cast<int>(c.expr.args.size());
  if (arity == 0) node.fail("the <list> is empty");
  std::shared_ptr<const Table>& table = tableOfNode_[node.identity()];
  if (!table || table->arity() != arity) {
    Scanner in = (supports ? supports : conflicts).text();
    if (arity == 1 && in.peek() != '(') {
      c.expr = within(c.expr.args[0], in.integers());
      if (conflicts) c.expr = !std::move(c.expr);
      return c;
    }
    std::shared_ptr<const Table>& twin = tableOfText_[supports ? 1 : 0][in.source()];
    if (!twin || twin->arity() != arity) {
      auto fresh = std::make_shared<Table>(arity, bool(supports));
      in.tuples(*fresh);
      twin = fresh;
    }
    table = twin;
  }
  c.table = table;
  return c;
}

std::vector<Expr> ConstraintReader::list(const Node& node, std::size_t length) {
  std::vector<Expr> items = list(node);
  if (items.size() == length) return items;
  node.fail(node.tag() + " has " + std::to_string(items.size()) + " item(s) where " + std::to_string(length) +
            " are needed");
}

// The items of <list>, each times its coefficient.
std::vector<Expr> ConstraintReader::weighted(const Node& node) {
  std::vector<Expr> items = list(node.required("list"));
  if (const Node coeffs = node.optional("coeffs")) {
    std::vector<Expr> factors = list(coeffs, items.size());
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (factors[i].op != Op::Constant || factors[i].value != 1)
        items[i] = std::move(factors[i]) * std::move(items[i]);
    }
  }
  return items;
}

// What the node's <condition> or <value> says of the subject.
Expr ConstraintReader::condition(const Node& node, Expr subject) {
  if (const Node value = node.optional("value")) {
    if (node.optional("condition")) node.fail(node.tag() + " has both <value> and <condition>");
    return std::move(subject) == list(value, 1)[0];
  }
  Scanner in = node.required("condition").text();
  in.with(arguments_).expect('(');
  const std::string_view name = in.word();
  const std::optional<Op> op = operatorNamed(name == "notin" ? "in" : name);
  if (!op || op < Op::Lt || op > Op::In) in.fail("unknown operator " + quote(name) + " in a condition");
  in.expect(',');
  Expr result;
  if (op != Op::In) {
    result = apply(*op, std::move(subject), in.expression());
  } else if (in.accept('{')) {
    result = Expr(Op::In, {subject});
    for (; !in.accept('}'); in.accept(',')) result.args.push_back(in.expression());
  } else {
    const Expr lo = in.expression();
    if (!in.accept("..")) in.unexpected("a range or a set");
    result = subject >= lo && subject <= in.expression();
  }
  in.expect(')');
  in.finish();
  return name == "notin" ? !std::move(result) : std::move(result);
}

Expr ConstraintReader::sum(const Node& node) {
  node.expect({}, {"list", "coeffs", "condition"});
  return condition(node, join(Op::Add, weighted(node)));
}

Expr ConstraintReader::allDifferent(const Node& node) {
  node.expect({}, {"list", "matrix", "except"});
  if (node.children("list").size() > 1) return distinctLists(node);
  const Node matrix = node.optional("matrix"), except = node.optional("except");
  if (!matrix) return distinct(list(node.children().empty() ? node : node.required("list")), except);
  if (node.optional("list")) node.fail("<allDifferent> has both <list> and <matrix>");
  const std::vector<std::vector<Expr>> rows = matrix.text().with(arguments_).matrix();
  std::vector<Expr> lines;
  for (const std::vector<Expr>& row : rows) lines.push_back(distinct(row, except));
  for (std::size_t j = 0; j < rows[0].size(); ++j) {
    std::vector<Expr> column;
    for (const std::vector<Expr>& row : rows) column.push_back(row[j]);
    lines.push_back(distinct(column, except));
  }
  return join(Op::And, std::move(lines));
}

// An item that takes an excepted value is mapped to a spare value of its own, which differs from everything.
Expr ConstraintReader::distinct(std::vector<Expr> items, const Node& except) {
  if (except) {
    Expr excepted(Op::In, list(except));
    checkExpansion(except, items.size() * excepted.args.size());
    excepted.args.insert(excepted.args.begin(), 0);
    Value spare = 0;
    for (const Expr& item : items) spare = std::max(spare, instance_.rangeOf(item, except.line()).hi);
    for (Expr& item : items) {
      excepted.args[0] = item;
      item = Expr(Op::If, {excepted, ++spare, item});
    }
  }
  return join(Op::Ne, std::move(items));
}

Expr ConstraintReader::distinctLists(const Node& node) {
  std::vector<std::vector<Expr>> lists, excepted;
  for (const Node& child : node.children("list")) {
    child.expect({});
    lists.push_back(lists.empty() ? list(child) : list(child, lists[0].size()));
  }
  if (node.optional("matrix")) node.fail("<allDifferent> has both <list> and <matrix>");
  if (const Node except = node.optional("except")) excepted = except.text().matrix();
  if (!excepted.empty() && excepted[0].size() != lists[0].size())
    node.fail("the tuples of <except> have the wrong length");
  checkExpansion(node, lists.size() * lists.size() * lists[0].size() * (excepted.size() + 1));
  const auto differ = [](const std::vector<Expr>& a, const std::vector<Expr>& b) {
    std::vector<Expr> places;
    for (std::size_t k = 0; k < a.size(); ++k) places.push_back(a[k] != b[k]);
    return join(Op::Or, places);
  };
  std::vector<Expr> pairs;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      pairs.push_back(differ(lists[i], lists[j]));
      for (const std::vector<Expr>& tuple : excepted)
        pairs.back() = std::move(pairs.back()) || !differ(lists[i], tuple);
    }
  }
  return join(Op::And, std::move(pairs));
}

Expr ConstraintReader::element(const Node& node) {
  node.expect({}, {"list", "matrix", "index", "value", "condition"});
  if (!node.children("matrix").empty()) return matrixElement(node);
  const Node source = node.required("list", {"startIndex"}), index = node.optional("index", {"rank"});
  const std::vector<Expr> items = list(source);
  if (items.empty()) source.fail("the <list> is empty");
  std::vector<Expr> parts;
  if (!index) {
    for (const Expr& item : items) parts.push_back(condition(node, item));
    return join(Op::Or, std::move(parts));
  }
  const Expr position = minus(list(index, 1)[0], source.number("startIndex", 0));
  const std::string rank = index.attribute("rank", "any");
  if (rank != "any" && rank != "first" && rank != "last")
    index.fail("'rank' is any, first or last, not " + quote(rank));
  parts.push_back(condition(node, at(position, items)));
  for (Value i = 0; rank != "any" && i < std::ssize(items); ++i) {
    parts.push_back(apply(Op::Imp, condition(node, items[i]), rank == "first" ? position <= i : position >= i));
  }
  return join(Op::And, std::move(parts));
}

// A row outside the matrix leads outside the list of cells; a column has to be checked.
Expr ConstraintReader::matrixElement(const Node& node) {
  if (node.optional("list")) node.fail("<element> has both <list> and <matrix>");
  const Node source = node.required("matrix", {"startRowIndex", "startColIndex"});
  const std::vector<std::vector<Expr>> rows = source.text().with(arguments_).matrix();
  const std::vector<Expr> indices = list(node.required("index"), 2);
  const Expr row = minus(indices[0], source.number("startRowIndex", 0)),
             column = minus(indices[1], source.number("startColIndex", 0));
  std::vector<Expr> cells;
  for (const std::vector<Expr>& line : rows) cells.insert(cells.end(), line.begin(), line.end());
  const Value width = std::ssize(rows[0]);
  return column >= 0 && column < width && condition(node, at(row * width + column, std::move(cells)));
}

Expr ConstraintReader::instantiation(const Node& node) {
  node.expect({"type"}, {"list", "values"});
  std::vector<Expr> items = list(node.required("list"));
  const std::vector<Expr> values = list(node.required("values"), items.size());
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = std::move(items[i]) == values[i];
  return join(Op::And, std::move(items));
}

void ConstraintReader::objectives(const Node& node) {
  arguments_ = {};
  node.expect({"combination"}, {"minimize", "maximize"});
  const std::vector<Node> goals = node.children();
  if (goals.empty()) node.fail("<objectives> holds neither <minimize> nor <maximize>");
  if (goals.size() > 1) goals[1].unsupported("several objectives");
  const Node& goal = goals[0];
  goal.expect({"type"}, {"list", "coeffs"});
  const std::string type = goal.attribute("type", "expression");
  const std::map<std::string, Op> types = {{"expression", Op::Add}, {"sum", Op::Add},     {"product", Op::Mul},
                                           {"minimum", Op::Min},    {"maximum", Op::Max}, {"nValues", Op::NValues}};
  if (type == "lex") goal.unsupported("an objective of type 'lex'");
  if (!types.contains(type)) goal.fail("unknown type of objective " + quote(type));
  std::vector<Expr> terms = goal.children().empty() ? list(goal) : weighted(goal);
  if (terms.empty()) goal.fail("the objective is empty");
  if (type == "expression" && terms.size() > 1)
    goal.fail("an objective over a list needs a type, such as type=\"sum\"");
  instance_.optimize({join(types.at(type), std::move(terms)), goal.name() == "maximize", goal.line()});
}

}  // namespace mini
