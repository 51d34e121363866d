#pragma once

#include <map>

#include "model/expression.h"
#include "model/interval.h"
#include "model/problem.h"

namespace mini {

// Turns expressions over few, small domains into tables, which propagate fully where a
// decomposition would not. Expressions of one shape over equal domains share a table.
class Tabulator {
 public:
  enum class Reading : std::uint8_t {
    Predicate,  // the tuples that make it true
    Function,   // every tuple, followed by its result
  };

  explicit Tabulator(const Problem& problem) : problem_(problem) {}

  // Null if the table would be too large.
  shared_ptr<const Table> tabulate(const Expr& e, Reading reading) {
    scope_.clear();
    shape_ = {static_cast<Value>(reading)};
    if (!scan(e) || scope_.empty()) return nullptr;
    const double tuples = problem_.tuplesOver(scope_);
    const double steps = tuples * real(shape_.size()) / kShapeCellsPerStep;
    const bool binary = scope_.size() == 2 && reading == Reading::Predicate && !isOrdering(e);
    if (tuples > (binary ? kMostPairs : kMostTuples)) return nullptr;
    for (const int x : scope_) {
      if (problem_.domains[x].magnitude() > kMaxValue) return nullptr;
      for (const auto [lo, hi] : problem_.domains[x].ranges())
        shape_.insert(shape_.end(), {lo, hi});
      shape_.push_back(kMaxMagnitude);  // ends the domain
    }
    const auto [entry, isNew] = tables_.try_emplace(shape_);
    if (isNew) spent_ += steps;
    if (isNew && spent_ < kBudget) entry->second = enumerate(e, reading);
    return entry->second;
  }

  const vector<int>& scope() const { return scope_; }  // of the last table, less the result

 private:
  static constexpr size_t kMostVariables = 8;
  static constexpr size_t kLongestShape = 400;
  static constexpr double kMostTuples = 5'000;
  static constexpr double kMostPairs = 300'000;  // binary tables are fast, if slower than bounds
  static constexpr double kShapeCellsPerStep = 8;

  static constexpr double kBudget = 3e7;  // evaluation steps, for all tables together

  // Collects the scope and the shape; false as soon as either is too long.
  bool scan(const Expr& e) {
    if (isVariable(e) && slotOf(e) == ssize(scope_)) scope_.push_back(narrow(e.value));
    shape_.push_back(static_cast<Value>(e.op));
    shape_.push_back(isVariable(e) ? slotOf(e) : e.value + ssize(e.args));
    if (scope_.size() > kMostVariables || shape_.size() > kLongestShape) return false;
    return all_of(e.args, [&](const Expr& arg) { return scan(arg); });
  }

  Value slotOf(const Expr& variable) const {
    return ranges::find(scope_, variable.value) - scope_.begin();
  }

  // A point, or empty if the expression is undefined.
  Range evaluate(const Expr& e, const vector<Value>& tuple) {
    if (isLeaf(e)) return Range::point(isConstant(e) ? e.value : tuple[slotOf(e)]);
    for (const Expr& arg : e.args) stack_.push_back(evaluate(arg, tuple));
    const Range result = interval::image(e.op, span(stack_).last(e.args.size()), e.value);
    stack_.resize(stack_.size() - e.args.size());
    return result;
  }

  // Null if a result does not fit a table's cell.
  shared_ptr<const Table> enumerate(const Expr& e, Reading reading) {
    const bool isFunction = reading == Reading::Function;
    const auto values = mapped(scope_, [&](int x) { return problem_.domains[x].values(); });
    const auto sizes = mapped(values, [](const auto& list) { return narrow(list.size()); });
    vector<int> ranks(scope_.size());
    vector<Value> tuple(scope_.size() + (isFunction ? 1 : 0));
    auto table = std::make_shared<Table>(tuple.size(), true);
    do {
      for (size_t i = 0; i < ranks.size(); ++i) tuple[i] = values[i][ranks[i]];
      const Range result = evaluate(e, tuple);
      if (std::abs(result.lo) > kMaxValue) return nullptr;
      if (isFunction) tuple.back() = result.lo;
      if (!result.empty() && (isFunction || result.lo == 1)) table->add(tuple);
    } while (advance(ranks, sizes));
    return table;
  }

  const Problem& problem_;
  vector<int> scope_;
  vector<Value> shape_;  // the expression with its variables renamed, and their domains
  std::map<vector<Value>, shared_ptr<const Table>> tables_;  // by shape
  double spent_ = 0;
  vector<Range> stack_;
};

}  // namespace mini
