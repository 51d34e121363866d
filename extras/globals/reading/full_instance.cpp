#include "extras/globals/reading/full_instance.h"

#include "extras/globals/reading/caps.h"
#include "extras/globals/reading/describe.h"
#include "model/checker.h"

namespace mini {

Value Solution::operator[](const Expr& expr) const {
  const optional<Value> value = Evaluator()(expr, values);
  if (!value) throw Error("the expression is undefined in this solution");
  return *value;
}

void FullInstance::add(Constraint constraint, Label label) {
  if (optional<CustomConstraint> capped = withCaps(constraint.expr, *this, constraint.line))
    return add(std::move(*capped), constraint.line, std::move(label));
  Instance::add(std::move(constraint));
  details_.push_back({std::move(label)});
}

void FullInstance::add(CustomConstraint custom, int line, Label label) {
  Instance::add({.columns = std::move(custom.scope), .tag = "custom", .line = line});
  details_.push_back({std::move(label), std::make_shared<CustomConstraint>(std::move(custom))});
}

void FullInstance::notePlaces() {
  for (; placed_ < ssize(declarations()); ++placed_) {
    const vector<int>& cells = declarations()[placed_].cells;
    for (int cell = 0; cell < ssize(cells); ++cell)
      if (cells[cell] != kHole) places_.emplace_back(placed_, cell);
  }
}

bool FullInstance::holds(int number, const Solution& solution) const {
  const Constraint& constraint = constraints()[number];
  if (!customOf(number)) return mini::holds(constraint, solution.values);
  const auto isDefined = [&](const Expr& e) { return Evaluator()(e, solution.values).has_value(); };
  return all_of(constraint.columns, isDefined) && customOf(number)->holds(solution);
}

vector<bool> usedIn(const Instance& instance) {
  vector<bool> isUsed(instance.variables());
  for (const Constraint& constraint : instance.constraints())
    for (const int x : variablesIn(constraint.operands())) isUsed[x] = true;
  if (instance.objective())
    for (const int x : variablesIn(span(&instance.objective()->expr, 1))) isUsed[x] = true;
  return isUsed;
}

optional<string> findFault(const FullInstance& instance, const Solution& solution) {
  for (int x = 0; x < instance.variables(); ++x)
    if (!instance.domainOf(x).contains(solution.values[x]))
      return nameOf(instance, x) + " is outside its domain";
  for (int i = 0; i < ssize(instance.constraints()); ++i)
    if (!instance.holds(i, solution))
      return "violated constraint " + describeConstraint(instance, i);
  if (!instance.objective()) return nullopt;
  const optional<Value> cost = Evaluator()(instance.objective()->expr, solution.values);
  if (!cost) return "the objective is undefined";
  if (!solution.cost || solution.cost == cost) return nullopt;
  return cat("the cost is ", *cost, ", not ", *solution.cost);
}

}  // namespace mini
