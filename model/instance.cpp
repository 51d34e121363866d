#include "model/instance.h"

#include "model/caps.h"
#include "model/interval.h"

namespace mini {
namespace {

constexpr int kReaderDepth = 10;  // the levels that the reader may add to the author's nesting

bool isValidName(const string& name) {
  const auto isLetter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c > 127; };
  return !name.empty() && !(name[0] >= '0' && name[0] <= '9') && all_of(name, isLetter);
}

}  // namespace

span<const Expr> Constraint::operands() const {
  if (custom) return custom->scope;
  return table ? span(columns) : span(&expr, 1);
}

void Instance::declare(const string& name, const vector<Value>& shape, int line, bool symbolic) {
  if (!isValidName(name))
    at(line).fail("'", name, "' is not a valid name: use letters, digits and _, and start with a ",
                  "letter");
  const Value size = std::accumulate(shape.begin(), shape.end(), Value{1}, interval::times);
  at(line).limit("the number of variables and array cells", cells_ + size, kMaxCells);
  if (find(name) != nullptr) at(line).fail("'", name, "' is declared twice");
  declarationNumbers_.emplace(name, declarations_.size());
  declarations_.push_back({name, shape, vector(size, kHole), symbolic});
  cells_ += size;
}

int Instance::addDomain(const IntSet& domain, int line) {
  if (domain.size() == 0) at(line).fail("the domain is empty");
  at(line).limit("the magnitude of a value in the domain", domain.magnitude(), kMaxValue);
  domains_.push_back(domain);
  return narrow(domains_.size()) - 1;
}

Expr Instance::fill(int cell, int domain) {
  const int x = variables();
  variables_.push_back({domain, narrow(declarations_.size()) - 1, cell});
  declarations_.back().cells[cell] = x;
  return variableNumber(x);
}

Value Instance::addSymbol(const string& name) {
  const auto [entry, isNew] = symbolNumbers_.try_emplace(name, symbols_.size());
  if (isNew) symbols_.push_back(name);
  return entry->second;
}

void Instance::add(Constraint constraint) {
  capProducts(constraint.expr, *this, constraint.line);
  for (Expr& column : constraint.columns) capProducts(column, *this, constraint.line);
  for (const Expr& operand : constraint.operands()) rangeOf(operand, constraint.line);
  constraints_.push_back(std::move(constraint));
}

void Instance::setObjective(Objective objective) {
  rangeOf(objective.expr, objective.line);
  objective_ = std::move(objective);
}

const Declaration* Instance::find(string_view name) const {
  const auto found = declarationNumbers_.find(string(name));
  return found == declarationNumbers_.end() ? nullptr : &declarations_[found->second];
}

optional<Value> Instance::findSymbol(string_view name) const {
  const auto found = symbolNumbers_.find(string(name));
  return found == symbolNumbers_.end() ? nullopt : optional(found->second);
}

Range Instance::rangeOf(const Expr& e, int line, int depth) const {
  const Location here = at(line);
  const Operator& op = operatorOf(e.op);
  here.limit("the nesting of an expression", depth - kReaderDepth, kMaxDepth);
  if (e.args.size() < op.fewestOperands || e.args.size() > op.mostOperands)
    here.fail("'", op.name, "' cannot take ", e.args.size(), " operands");
  if (isVariable(e)) {
    if (e.value < 0 || e.value >= variables()) here.fail("unknown variable");
    return domainOf(e.value).hull();
  }
  const auto rangeOfOperand = [&](const Expr& arg) { return rangeOf(arg, line, depth + 1); };
  Range range = Range::point(e.value);
  if (!isConstant(e)) range = interval::image(e.op, mapped(e.args, rangeOfOperand), e.value);
  here.limit("the range of the arithmetic", range.lo, kMaxMagnitude);
  here.limit("the range of the arithmetic", range.hi, kMaxMagnitude);
  return range.empty() ? Range::point(0) : range;  // any will do for what is never defined
}

}  // namespace mini
