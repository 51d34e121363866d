#include "model/instance.h"

namespace mini {

Declaration& Instance::declare(const std::string& name, const std::vector<Value>& shape, int line) {
  const auto inName = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c >= 0x80; };
  if (name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 || !std::ranges::all_of(name, inName)) {
    fail(line, "'" + name + "' is not a valid name: use letters, digits and _, and start with a letter");
  }
  Value size = 1;
  for (const Value length : shape) size = std::min(size * std::min(length, kMaxCells + 1), kMaxCells + 1);
  if (cells + size > kMaxCells) {
    fail(line, "'" + name + "' passes the limit of " + std::to_string(kMaxCells) + " variables and array cells");
  }
  if (!declared.emplace(name, declarations.size()).second) fail(line, "'" + name + "' is declared twice");
  cells += size;
  declarations.push_back({name, {shape.begin(), shape.end()}, std::vector(size, Declaration::kHole)});
  return declarations.back();
}

void Instance::fill(int cell, const IntSet& domain, int line) {
  const std::string& name = declarations.back().name;
  if (domain.empty()) fail(line, "the domain of '" + name + "' is empty");
  if (domain.hull().magnitude() > kMaxValue) {
    fail(line, "the domain of '" + name + "' passes the limit of " + std::to_string(kMaxValue) + " in magnitude");
  }
  declarations.back().cells[cell] = static_cast<int>(variables.size());
  variables.push_back({domain, static_cast<int>(declarations.size()) - 1, cell});
}

void Instance::add(Constraint constraint) {
  rangeOf(constraint.expr, constraint.line);
  constraints.push_back(std::move(constraint));
}

void Instance::optimize(Objective goal) {
  rangeOf(goal.expr, goal.line);
  objective = std::move(goal);
}

void Instance::failRange(int line) const {
  fail(line, "the arithmetic could pass the limit of " + std::to_string(kMaxMagnitude) + " in magnitude");
}

Range Instance::rangeOf(const Expr& expr, int line, int depth) const {
  constexpr int kAddedByReader = 10;
  if (depth > kMaxDepth + kAddedByReader)
    fail(line, "an expression passes the nesting limit of " + std::to_string(kMaxDepth));
  if (!takes(expr.op, expr.args.size())) {
    fail(line, "'" + std::string(mini::nameOf(expr.op)) + "' cannot take " + std::to_string(expr.args.size()) +
                   " operand(s)");
  }
  if (expr.op == Op::Variable) {
    if (expr.value < 0 || expr.value >= std::ssize(variables)) fail(line, "a variable belongs to another model");
    return variables[expr.value].domain.hull();
  }
  std::vector<Range> operands;
  operands.reserve(expr.args.size());
  for (const Expr& arg : expr.args) operands.push_back(rangeOf(arg, line, depth + 1));
  const Range range = expr.op == Op::Constant ? Range{expr.value, expr.value} : image(expr.op, operands);
  if (range.lo < -kMaxMagnitude || range.hi > kMaxMagnitude) failRange(line);
  return range.empty() ? Range{0, 0} : range;  // any range will do for what is never defined
}

std::string Instance::nameOf(int variable) const {
  const Declaration& array = declarations[variables[variable].declaration];
  std::string indices;
  int cell = variables[variable].cell;
  for (auto length = array.shape.rbegin(); length != array.shape.rend(); cell /= *length++) {
    indices.insert(0, "[" + std::to_string(cell % *length) + "]");
  }
  return array.name + indices;
}

std::string Instance::textOf(const Expr& expr) const {
  if (expr.op == Op::Constant) return std::to_string(expr.value);
  if (expr.op == Op::Variable) return nameOf(static_cast<int>(expr.value));
  std::string text = std::string(mini::nameOf(expr.op)) + "(";
  for (const Expr& arg : expr.args) {
    if (text.size() > 100) return text + "...)";
    text += textOf(arg) + ",";
  }
  text.back() = ')';
  return text;
}

std::string Instance::describe(int constraint) const {
  const Constraint& c = constraints[constraint];
  std::string text = textOf(c.expr);
  if (c.table || (c.tag == std::string_view("allDifferent") && c.expr.op == Op::Ne)) {
    text.replace(0, text.find('('), c.tag);
  } else if (c.tag != std::string_view("intension")) {
    text = c.tag + (" " + text);
  }
  const std::string id = c.id.empty() ? "#" + std::to_string(constraint + 1) : c.id;
  return id + (c.line > 0 ? " (line " + std::to_string(c.line) + ")" : "") + ": " + text;
}

}  // namespace mini
