#include "xcsp/reader.h"

#include "xcsp/constraints.h"
#include "xcsp/document.h"
#include "xcsp/source.h"
#include "xcsp/variables.h"

namespace mini {
namespace {

// Whether there is an objective decides between CSP and COP, since the type may disagree with it.
void checkRoot(const Node& root) {
  root.mustBeAmong("instance");
  root.expect("format type", "variables constraints objectives annotations");
  const string_view format = root.attribute("format", "XCSP3");
  if (format != "XCSP3") root.where().unsupported("the format ", quote(format));
  const string_view type = root.attribute("type", "CSP");
  if (type != "CSP" && type != "COP")
    root.where().unsupported("an instance of type ", quote(type), "; mini has CSP and COP");
}

void readVariables(const Node& variables, Instance& instance, const Dialect& dialect) {
  if (variables.isLeaf()) variables.text().finish();
  VariableReader reader(instance);
  for (const Node& node : variables.children()) {
    reader.read(node);
    dialect.inspect(node, {});
  }
}

void readObjectives(const Node& objectives, Instance& instance, const Dialect& dialect) {
  const vector<Node> goals = objectives.children();
  if (goals.size() > 1) objectives.where().unsupported("several objectives");
  if (goals.empty()) objectives.text().finish();
  for (const Node& goal : goals) {
    instance.setObjective(readObjective(goal));
    dialect.inspect(goal, {});
  }
}

}  // namespace

Instance readInstance(string bytes, const string& name, const Dialect& dialect) {
  const Document document(toUtf8(decompress(std::move(bytes), name), name), name);
  Instance instance(name);
  Vocabulary vocabulary = {instance, name};
  const Node root = document.root(vocabulary);
  checkRoot(root);
  readVariables(root.required("variables", "", "var array"), instance, dialect);
  const vector<Node> blocks = root.children("constraints");
  if (blocks.size() > 1) blocks[1].fail("occurs twice in <instance>");
  if (!blocks.empty()) ConstraintReader(instance, vocabulary, dialect).readBlock(blocks[0]);
  const Node objectives = root.optional("objectives", "combination", "minimize maximize");
  if (objectives) readObjectives(objectives, instance, dialect);
  for (const Node& annotations : root.children("annotations"))
    for (const Node& decision : annotations.children("decision"))
      instance.setDecisionVariables(variablesIn(decision.items()));
  return instance;
}

}  // namespace mini
