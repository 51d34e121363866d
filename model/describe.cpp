#include "model/describe.h"

namespace mini {
namespace {

constexpr size_t kLongestText = 100;

string listText(const Instance& instance, span<const Expr> items) {
  string text;
  for (const Expr& item : items) {
    if (!text.empty()) text += ',';
    if (text.size() >= kLongestText) return cat("(", text, "...)");
    const bool isSymbol = isConstant(item) && isVariable(items[0]);
    text += isSymbol ? valueText(instance, items[0].value, item.value) : textOf(instance, item);
  }
  return cat("(", text, ")");
}

string customText(const Instance& instance, const CustomConstraint& custom) {
  if (custom.lists.size() < 2) return custom.name + listText(instance, custom.scope);
  string text;
  span<const Expr> rest = custom.scope;
  for (const size_t length : custom.lists) {
    if (!text.empty()) text += ", ";
    if (text.size() >= 2 * kLongestText) return cat(custom.name, "(", text, "...)");
    text += length == 1 ? textOf(instance, rest[0]) : listText(instance, rest.first(length));
    rest = rest.subspan(length);
  }
  return cat(custom.name, "(", text, ")");
}

string constraintText(const Instance& instance, const Constraint& c) {
  const string_view tag = c.tag;
  if (c.custom) return customText(instance, *c.custom);
  if (c.table) return cat(tag, listText(instance, c.columns));
  if (tag == "allDifferent" && c.expr.op == Op::Ne)
    return cat(tag, listText(instance, c.expr.args));
  const string text = textOf(instance, c.expr);
  return tag == "intension" ? text : cat(tag, " ", text);
}

}  // namespace

string nameOf(const Instance& instance, Value x) {
  const Declaration& array = instance.declarationOf(x);
  string indices;
  Value cell = instance.cellOf(x);
  for (const Value length : std::views::reverse(array.shape)) {
    indices.insert(0, cat("[", cell % length, "]"));
    cell /= length;
  }
  return array.name + indices;
}

string valueText(const Instance& instance, Value x, Value v) {
  const bool symbolic = x < instance.variables() && instance.declarationOf(x).symbolic;
  return symbolic && v >= 0 && v < ssize(instance.symbols()) ? instance.symbols()[v] : cat(v);
}

string textOf(const Instance& instance, const Expr& e) {
  if (isConstant(e)) return cat(e.value);
  if (!isVariable(e)) return cat(operatorOf(e.op).name, listText(instance, e.args));
  return e.value < instance.variables() ? nameOf(instance, e.value) : cat("(aux", e.value, ")");
}

string describeConstraint(const Instance& instance, int number) {
  const Constraint& c = instance.constraints()[number];
  string name = c.id ? *c.id : cat("#", number + 1);
  if (c.id && c.row >= 0) name += cat("[", c.row, "]");
  if (c.line > 0) name += cat(" (line ", c.line, ")");
  return cat(name, ": ", constraintText(instance, c));
}

}  // namespace mini
