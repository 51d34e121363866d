// Turns expressions over few, small domains into tables, which propagate fully where a decomposition would not.
#pragma once

#include "model/problem.h"

namespace mini {

struct Tabulator {
  explicit Tabulator(const Problem& problem) : problem_(problem) {}

  // The table of the tuples that make the expression true or, for a function, of all tuples followed by their
  // result. Null if it would be too large. Equal shapes share one table.
  shared_ptr<const Table> tabulate(const Expr& e, bool function) {
    scope.clear();
    shape_ = {function ? 1 : 0};
    if (!scan(e) || scope.empty()) return nullptr;
    const double tuples = problem_.tuplesOver(scope), steps = tuples * real(shape_.size()) / 8;
    if (tuples > (scope.size() == 2 && !function ? 300'000 : 5'000)) return nullptr;  // binary tables are the fastest
    for (const int x : scope) {
      if (problem_.domains[x].magnitude() > kMaxValue) return nullptr;
      for (const Range range : problem_.domains[x].ranges()) shape_.insert(shape_.end(), {range.lo, range.hi});
      shape_.push_back(kMaxMagnitude);
    }
    if (!tables_.contains(shape_)) tables_[shape_] = (budget_ -= steps) > 0 ? enumerate(e, function) : nullptr;
    return tables_[shape_];
  }

  vector<int> scope;  // of the last table, less the result

 private:
  Value slotOf(const Expr& variable) const { return ranges::find(scope, variable.value) - scope.begin(); }

  // Collects the scope and the shape; false as soon as either is too long.
  bool scan(const Expr& e) {
    if (e.op == Op::Variable && slotOf(e) == ssize(scope)) scope.push_back(static_cast<int>(e.value));
    shape_.insert(shape_.end(), {static_cast<Value>(e.op), e.op == Op::Variable ? slotOf(e) : e.value + ssize(e.args)});
    return scope.size() <= 8 && shape_.size() <= 400 && all_of(e.args, [&](auto& arg) { return scan(arg); });
  }

  Range evaluate(const Expr& e, const vector<Value>& tuple) {
    if (e.args.empty()) return Range::point(e.op == Op::Constant ? e.value : tuple[slotOf(e)]);
    for (const Expr& arg : e.args) stack_.push_back(evaluate(arg, tuple));
    const Range result = interval::image(e.op, std::span(stack_).last(e.args.size()));
    stack_.resize(stack_.size() - e.args.size());
    return result;
  }

  // Null if a result does not fit a table's cell.
  shared_ptr<const Table> enumerate(const Expr& e, bool function) {
    const auto values = map(scope, [&](int x) { return problem_.domains[x].values(); });
    const vector<int> sizes = map(values, [](const auto& list) { return static_cast<int>(list.size()); });
    vector<int> ranks(scope.size());
    vector<Value> tuple(scope.size() + 1);
    auto table = std::make_shared<Table>(scope.size() + (function ? 1 : 0), true);
    do {
      for (size_t i = 0; i < ranks.size(); ++i) tuple[i] = values[i][ranks[i]];
      const Range result = evaluate(e, tuple);
      if (std::abs(tuple.back() = result.lo) > kMaxValue) return nullptr;
      if (!result.empty() && (function || result.lo == 1)) table->add(std::span(tuple).first(table->arity));
    } while (advance(ranks, sizes));
    return table;
  }

  const Problem& problem_;
  std::map<vector<Value>, shared_ptr<const Table>> tables_;  // by shape
  double budget_ = 3e7;                                      // steps left for all tables together
  vector<Value> shape_;  // the expression with its variables renamed, and their domains
  vector<Range> stack_;
};

}  // namespace mini
