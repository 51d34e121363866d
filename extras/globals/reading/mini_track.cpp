// What the validator of the mini track admits, for a modeller who wants to enter an instance.
#include "extras/globals/constraints/globals.h"
#include "extras/globals/reading/describe.h"

namespace mini::globals {
namespace {

bool areVariables(const List& items) { return all_of(items, isVariable); }

// F(a,b), where one of the two may be a constant.
bool isSimpleFunction(const Expr& e) {
  const bool known = e.op == Op::Add || e.op == Op::Sub || e.op == Op::Mul || e.op == Op::Div ||
                     e.op == Op::Mod || e.op == Op::Dist;
  return known && e.args.size() >= 2 && all_of(e.args, isLeaf) &&
         ranges::count_if(e.args, isConstant) <= 1;
}

// The validator simplifies first, which turns sub(x,y) against a constant into an admitted form.
bool isSimpleAgainst(const Expr& f, const Expr& other) {
  if (isVariable(f)) return isLeaf(other);
  return isSimpleFunction(f) && (isVariable(other) || (isConstant(other) && f.op == Op::Sub));
}

bool isPlainCondition(const Node& node) {
  const Condition condition = Condition::of(node.required("condition"));
  return familyOf(condition.op()) != Family::Membership && isLeaf(condition.operands()[0]);
}

bool isUniform(const List& items) { return areVariables(items) || all_of(items, isConstant); }

string faultOfTable(const Node& node) {
  const bool allowed = node.hasChild("supports");
  const string_view tuples = node.required(allowed ? "supports" : "conflicts").text().text();
  if (tuples.empty()) return "an empty table";
  const bool unary = node.mainList().size() == 1;
  if ((!allowed || unary) && tuples.find('*') != string_view::npos)
    return "a star in conflicts or in a unary table";
  return areVariables(node.mainList()) ? "" : "a table over anything but variables";
}

string faultOfElement(const Node& node) {
  if (node.hasChild("matrix")) return "an element over a matrix";
  const Node list = node.required("list", "startIndex");
  const Node index = node.optional("index", "rank");
  if (list.number("startIndex", 0) != 0) return "an element with a startIndex";
  if (index && index.attribute("rank", "any") != "any") return "an element with a rank";
  if (!isUniform(list.items()) || (index && !areVariables(index.items())))
    return "an element over expressions or a mixed list";
  const bool isEquality = node.hasChild("value") ||
                          Condition::of(node.required("condition")).op() == Op::Eq;
  return isEquality ? "" : "an element with a condition other than eq";
}

string faultOfObjective(const Node& node) {
  if (node.hasChild("except")) return "an objective with <except>";
  if (node.attribute("type", "") == "product") return "a product as the objective";
  const bool plain = areVariables(node.mainList()) &&
                     all_of(optionalItems(node, "coeffs"), isConstant);
  return plain ? "" : "an expression in the objective";
}

string faultOfPredicate(const FullInstance& instance, const Expr& e) {
  const bool simple = isComparison(e) && (isSimpleAgainst(e.args[0], e.args[1]) ||
                                          isSimpleAgainst(e.args[1], e.args[0]));
  return simple ? "" : "the form of " + textOf(instance, e);
}

string faultOfSum(const Node& node) {
  const bool plain = areVariables(node.mainList()) && isUniform(optionalItems(node, "coeffs"));
  return plain && isPlainCondition(node) ? "" : "a sum over expressions, or with in or notin";
}

string faultOfAllDifferent(const Node& node) {
  const bool oneList = node.isLeaf() || (node.children().size() == 1 && node.hasChild("list"));
  if (oneList && areVariables(node.mainList())) return "";
  return "an allDifferent on anything but one list of variables";
}

// Empty if there is none.
string faultOf(const Node& node, const FullInstance& instance) {
  const string_view tag = node.name();
  if (tag == "extension") return faultOfTable(node);
  if (tag == "intension") return faultOfPredicate(instance, readIntension(node));
  if (tag == "sum") return faultOfSum(node);
  if (tag == "allDifferent") return faultOfAllDifferent(node);
  if (tag == "element") return faultOfElement(node);
  if (tag == "minimize" || tag == "maximize") return faultOfObjective(node);
  return cat("<", tag, ">");
}

}  // namespace

void refuseBeyondMiniTrack(const Node& node, const FullInstance& instance, int line) {
  const string fault = faultOf(node, instance);
  if (!fault.empty()) instance.at(line).unsupported("the mini track does not allow ", fault);
}

}  // namespace mini::globals
