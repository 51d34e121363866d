#pragma once

#include "extras/globals/flat/formula.h"
#include "model/problem.h"

namespace mini {

// Turns expressions over a few variables into formulas, and formulas into tables, which propagate
// fully where a decomposition would not. Expressions of one shape share a formula, and over equal
// domains a table.
class Tabulator {
 public:
  enum class Reading : std::uint8_t {
    Predicate,  // the tuples that make it true
    Function,   // every tuple at which it is defined, followed by its result
  };

  explicit Tabulator(const Draft& draft) : draft_(draft) {}

  // Nothing if it has no variable, or too many variables or tuples.
  optional<flat::Intension> formulaOf(const Expr& e, double mostTuples) {
    vector<int> scope;
    shape_.clear();
    if (!scan(e, scope) || scope.empty() || draft_.tuplesOver(scope) > mostTuples) return nullopt;
    shared_ptr<const Expr>& formula = formulas_[shape_];
    if (!formula) formula = std::make_shared<Expr>(renamed(e, scope));
    return flat::Intension{scope, formula};
  }

  // Null once the budget is spent, or if a value does not fit a table's cell.
  shared_ptr<const Table> tabulate(const flat::Intension& p, Reading reading) {
    const auto rangesOf = [&](int x) { return draft_.domains[x].ranges(); };
    const auto [entry, isNew] = tables_.try_emplace({p.formula, reading, mapped(p.vars, rangesOf)});
    if (!isNew) return entry->second;
    spent_ += draft_.tuplesOver(p.vars) * real(sizeOf(*p.formula));
    if (spent_ < kBudget) entry->second = enumerate(p, reading);
    return entry->second;
  }

 private:
  static constexpr size_t kMostVariables = 8;
  static constexpr double kBudget = 1.2e8;  // terms evaluated, for all tables together

  using Key = std::tuple<shared_ptr<const Expr>, Reading, vector<vector<Range>>>;

  static Value placeOf(const Expr& variable, const vector<int>& scope) {
    return ranges::find(scope, variable.value) - scope.begin();
  }

  // Collects the scope and the shape; false as soon as there are too many variables.
  bool scan(const Expr& e, vector<int>& scope) {
    if (isVariable(e) && placeOf(e, scope) == ssize(scope)) scope.push_back(narrow(e.value));
    shape_.emplace_back(e.op, isVariable(e) ? placeOf(e, scope) : e.value, e.args.size());
    if (scope.size() > kMostVariables) return false;
    return all_of(e.args, [&](const Expr& arg) { return scan(arg, scope); });
  }

  static Expr renamed(const Expr& e, const vector<int>& scope) {
    const auto within = [&](const Expr& arg) { return renamed(arg, scope); };
    return {e.op, mapped(e.args, within), isVariable(e) ? placeOf(e, scope) : e.value};
  }

  shared_ptr<const Table> enumerate(const flat::Intension& p, Reading reading) const {
    if (draft_.valuesOf(p.vars).magnitude() > kMaxValue) return nullptr;
    const bool isFunction = reading == Reading::Function;
    const auto table = std::make_shared<Table>(p.vars.size() + (isFunction ? 1 : 0), true);
    Odometer odometer = draft_.odometerOver(p.vars);
    do {
      const Value result = evaluate(*p.formula, odometer.tuple());
      if (result == kUndefined) continue;
      if (std::abs(result) > kMaxValue) return nullptr;
      if (isFunction) table->add(appended(odometer.tuple(), result));
      else if (result == 1) table->add(odometer.tuple());
    } while (odometer.advance());
    return table;
  }

  using Shape = vector<std::tuple<Op, Value, size_t>>;  // the terms of a formula, in prefix order

  const Draft& draft_;
  Shape shape_;  // of the expression at hand
  std::map<Shape, shared_ptr<const Expr>> formulas_;
  std::map<Key, shared_ptr<const Table>> tables_;
  double spent_ = 0;
};

}  // namespace mini
