#include "xcsp/reader.h"

#include <fstream>
#include <sstream>

#include "xcsp/variables.h"

namespace mini {

// The rest of XCSP3. These are unsupported, and any other tag is an error.
constexpr string_view kOtherConstraints =
    "adhoc allDifferentPrec allDistant allEqual allIncomparable and arbo balance binPacking "
    "cardinality channel circuit clause count cube cumulative deviation flow grammar ifThen "
    "ifThenElse iff instantiation knapsack lex maximum maximumArg mdd minimum minimumArg mset "
    "nArbos nCircuits nCliques nPaths nTrees nValues noOverlap not or ordered path permutation "
    "precedence regular seqbin sequence set slide smart spread stretch sumCosts tree xor";

Instance readInstance(const string& path) {
  const string name = path == "-" ? "<stdin>" : path;
  const std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (!file) throw Error(name + ": cannot read it");
  string text = (std::ostringstream() << file.rdbuf()).str();
  if (text.find('\0') != string::npos) Location{name}.unsupported("a file that is not plain text");
  if (text.starts_with("\uFEFF")) text.erase(0, text.find('<'));
  Instance instance(name, ssize(text));
  Reader(instance).read(Document(std::move(text), name));
  return instance;
}

// Whether there is an objective decides between CSP and COP, since the type may disagree with it.
static void checkRoot(const Node& root) {
  if (!root.isAmong("instance")) root.fail("is not expected here");
  if (root.hasChild("presentation")) root.where().unsupported("the format XCSP 2.1");
  root.expect("format type", "variables constraints objectives annotations");
  const string_view format = root.attribute("format", "XCSP3");
  if (format != "XCSP3") root.where().unsupported("the format ", quote(format));
  const string_view type = root.attribute("type", "CSP");
  if (type != "CSP" && type != "COP") root.where().unsupported("an instance of type ", quote(type));
}

void Reader::read(const Document& document) {
  const Node root = document.root(vocabulary_);
  checkRoot(root);
  VariableReader variables(instance_);
  for (const Node& node : root.required("variables", "", "var array").entries())
    variables.read(node);
  if (const Node constraints = root.optional("constraints", "", "*")) readBlock(constraints);
  if (const Node objectives = root.optional("objectives", "combination", "minimize maximize")) {
    if (objectives.children().size() > 1) objectives.where().unsupported("several objectives");
    for (const Node& node : objectives.entries()) addObjective(node);
  }
  for (const Node& annotations : root.children("annotations"))
    for (const Node& decision : annotations.children("decision"))
      instance_.setDecisionVariables(variablesIn(decision.items()));
}

void Reader::readBlock(const Node& node) {
  for (const Node& entry : node.expect("", "*").entries()) readEntry(entry);
}

void Reader::readEntry(const Node& node) {
  if (node.isAmong("block")) readBlock(node);
  else if (node.isAmong("group")) readGroup(node);
  else add(node, node.line());
}

void Reader::findParameters(const Node& pattern, Parameters& found) {
  for (const Node& child : pattern.children()) findParameters(child, found);
  const string_view text = pattern.isLeaf() ? pattern.text().text() : "";
  for (size_t at = text.find('%'); at != string_view::npos; at = text.find('%', at + 1)) {
    if (text.substr(at).starts_with("%.")) found.hasRest = true;
    else found.count = std::max(found.count, std::strtoul(&text[at] + 1, nullptr, 10) + 1);
  }
}

void Reader::readGroup(const Node& node) {
  const vector<Node> children = node.lacks("group slide").expect("", "*").children();
  if (children.empty() || children[0].name() == "args") node.fail("must start with a constraint");
  Parameters parameters;
  findParameters(children[0], parameters);
  for (const Node& args : tail(children)) {
    if (!args.isAmong("args")) args.fail("is not expected here");
    readRow(children[0], parameters, args.expect(""));
  }
}

void Reader::readRow(const Node& pattern, const Parameters& parameters, const Node& args) {
  addRow(pattern, parameters, args.items(), args);
}

void Reader::addRow(const Node& pattern, const Parameters& parameters, List arguments,
                    const Node& args) {
  if (arguments.size() > parameters.count && !parameters.hasRest)
    args.fail("has ", arguments.size(), " items, but its template takes ", parameters.count);
  vocabulary_.arguments = std::move(arguments);
  vocabulary_.firstOfRest = parameters.count;
  vocabulary_.argumentLine = args.line();
  add(pattern, args.line());
  vocabulary_.argumentLine = 0;
}

Constraint Reader::readConstraint(const Node& node, int line) {
  Constraint constraint;
  if (node.isAmong("intension")) constraint = {.expr = readIntension(node)};
  else if (node.isAmong("extension")) constraint = extensions_.read(node);
  else if (node.isAmong("sum")) constraint = {.expr = readSum(node), .tag = "sum"};
  else if (node.isAmong("element")) constraint = {.expr = readElement(node), .tag = "element"};
  else if (node.isAmong("allDifferent"))
    constraint = {.expr = readAllDifferent(node), .tag = "allDifferent"};
  else if (node.isAmong(kOtherConstraints)) node.where().unsupported("<", node.name(), ">");
  else node.fail("is not expected here");
  constraint.line = line;
  return constraint;
}

void Reader::addObjective(const Node& node) {
  instance_.setObjective(readObjective(node.lacks("except").expect("type", "list coeffs")));
}

}  // namespace mini
