#include "extras/globals/reading/describe.h"

namespace mini {
namespace {

constexpr size_t kLongestText = 100;
constexpr size_t kFewOperands = 3;  // are all shown, however long the first are

string listText(const FullInstance& instance, span<const Expr> items) {
  string text;
  for (const Expr& item : items) {
    if (!text.empty()) text += ',';
    if (text.size() >= kLongestText && items.size() > kFewOperands) return cat("(", text, "...)");
    const bool isSymbol = isConstant(item) && isVariable(items[0]);
    text += isSymbol ? valueText(instance, items[0].value, item.value) : textOf(instance, item);
  }
  return cat("(", text, ")");
}

// Whatever could end a line is written as XML would refer to it.
string onOneLine(string text) {
  constexpr pair<string_view, int> kBreaks[] = {{"\n", 10},      {"\v", 11},      {"\f", 12},
                                                {"\r", 13},      {"\u0085", 133}, {"\u2028", 8232},
                                                {"\u2029", 8233}};
  for (const auto& [mark, code] : kBreaks)
    for (size_t at = text.find(mark); at != string::npos; at = text.find(mark, at))
      text.replace(at, mark.size(), cat("&#", code, ";"));
  return text;
}

string constraintText(const FullInstance& instance, const Constraint& c,
                      const CustomConstraint* custom) {
  const string_view tag = c.tag;
  if (custom != nullptr)
    return custom->text.empty() ? custom->name + listText(instance, c.columns) : custom->text;
  if (!c.isPredicate()) return cat(tag, listText(instance, c.columns));
  if (tag == "allDifferent" && c.expr.op == Op::Ne)
    return cat(tag, listText(instance, c.expr.args));
  const string text = textOf(instance, c.expr);
  return tag == "intension" ? text : cat(tag, " ", text);
}

}  // namespace

string nameOf(const FullInstance& instance, Value x) {
  const Declaration& array = instance.declarationOf(x);
  string indices;
  Value cell = instance.cellOf(x);
  for (const Value length : std::views::reverse(array.shape)) {
    indices.insert(0, cat("[", cell % length, "]"));
    cell /= length;
  }
  return array.name + indices;
}

string valueText(const FullInstance& instance, Value x, Value v) {
  const bool symbolic = x < instance.variables() && instance.isSymbolic(instance.declarationOf(x));
  return symbolic && v >= 0 && v < ssize(instance.symbols()) ? instance.symbols()[v] : cat(v);
}

string textOf(const FullInstance& instance, const Expr& e) {
  if (isConstant(e)) return cat(e.value);
  if (!isVariable(e)) return cat(operatorOf(e.op).name, listText(instance, e.args));
  return e.value < instance.variables() ? nameOf(instance, e.value) : cat("(aux", e.value, ")");
}

string describeConstraint(const FullInstance& instance, int number) {
  return describeConstraint(instance, number, instance.constraints()[number]);
}

string describeConstraint(const FullInstance& instance, int number, const Constraint& c) {
  const auto& [id, row] = instance.labelOf(number);
  string name = id ? *id : cat("#", number + 1);
  if (id && row >= 0) name += cat("[", row, "]");
  if (c.line > 0) name += cat(" (line ", c.line, ")");
  return onOneLine(cat(name, ": ", constraintText(instance, c, instance.customOf(number).get())));
}

}  // namespace mini
