#include "model/tabulate.h"

namespace mini {

std::optional<Primitive> Tabulator::tabulate(const Expr& expr, bool function) {
  scope_.clear();
  shape_ = {function ? 1 : 0};
  if (!scan(expr) || scope_.empty()) return std::nullopt;
  const double tuples = tuplesOver(problem_, scope_), steps = tuples * static_cast<double>(shape_.size()) / 8;
  const bool binary = scope_.size() + (function ? 1 : 0) <= 2;  // propagates faster than the others
  if (tuples > (binary ? 300'000 : 5'000) || (scope_.size() == 1 && tuples > 5'000)) return std::nullopt;
  for (const int x : scope_) {
    if (problem_.domains[x].hull().magnitude() > kMaxValue) return std::nullopt;
    for (const Range range : problem_.domains[x].ranges()) shape_.insert(shape_.end(), {range.lo, range.hi});
    shape_.push_back(kMaxMagnitude);
  }
  auto known = tables_.find(shape_);
  if (known == tables_.end()) {
    if (steps > budget_) return std::nullopt;
    budget_ -= steps;
    known = tables_.emplace(shape_, enumerate(expr, function)).first;
  }
  if (!known->second) return std::nullopt;
  return Primitive{.kind = Primitive::kTable, .vars = scope_, .table = known->second};
}

// Collects the scope and the shape; false as soon as either is too long.
bool Tabulator::scan(const Expr& expr) {
  Value detail = expr.op == Op::Constant ? expr.value : std::ssize(expr.args);
  if (expr.op == Op::Variable) {
    detail = std::ranges::find(scope_, expr.value) - scope_.begin();
    if (detail == std::ssize(scope_)) scope_.push_back(static_cast<int>(expr.value));
  }
  shape_.insert(shape_.end(), {static_cast<Value>(expr.op), detail});
  return scope_.size() <= 8 && shape_.size() <= 400 &&
         std::ranges::all_of(expr.args, [&](const Expr& e) { return scan(e); });
}

Range Tabulator::evaluate(const Expr& expr) {
  if (expr.args.empty()) {
    const Value v =
        expr.op == Op::Constant ? expr.value : tuple_[std::ranges::find(scope_, expr.value) - scope_.begin()];
    return {v, v};
  }
  for (const Expr& arg : expr.args) stack_.push_back(evaluate(arg));
  const Range result = image(expr.op, std::span(stack_).last(expr.args.size()));
  stack_.resize(stack_.size() - expr.args.size());
  return result;
}

// Null if a result does not fit a table's cell.
std::shared_ptr<const Table> Tabulator::enumerate(const Expr& expr, bool function) {
  std::vector<std::vector<Value>> values;
  std::vector<int> sizes, ranks(scope_.size());
  for (const int x : scope_)
    sizes.push_back(static_cast<int>(values.emplace_back(problem_.domains[x].values()).size()));
  tuple_.resize(scope_.size() + (function ? 1 : 0));
  auto table = std::make_shared<Table>(tuple_.size(), true);
  do {
    for (std::size_t i = 0; i < ranks.size(); ++i) tuple_[i] = values[i][ranks[i]];
    const Range result = evaluate(expr);
    if (result.empty() || (!function && result.lo != 1)) continue;
    if (result.magnitude() > kMaxValue) return nullptr;
    if (function) tuple_.back() = result.lo;
    table->add(tuple_);
  } while (advance(ranks, sizes));
  return table;
}

}  // namespace mini
