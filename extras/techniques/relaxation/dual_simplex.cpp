#include "extras/techniques/relaxation/dual_simplex.h"

namespace mini {

void DualSimplex::keepRows(const vector<int>& kept) {
  const DualSimplex old = *this;
  variables_.resize(slackOf(0));
  rows_.clear();
  columns_.clear();
  limits_.clear();
  for (const int i : kept) {
    addRow({old.rows_[i].begin(), old.rows_[i].end() - 1}, old.limits_[i], 0);
    variables_.back() = old.variables_[old.slackOf(i)];
  }
}

DualSimplex::Status DualSimplex::solve(int pivots, double ceiling, Budget& budget) {
  for (int pivot = 0;; ++pivot) {
    const bool isStale = columns_.empty() || basis_.updates() >= kMostUpdates;
    if (isStale) factorise(budget);
    if (isStale || pivot == 0) recompute(budget);
    const optional<int> row = leavingRow();
    if (!row) return Status::Optimal;
    if (objective_ > ceiling || pivot == pivots) return Status::Unfinished;
    if (!pivotOn(*row, budget)) return Status::Infeasible;
  }
}

// A basis that has become singular gets slacks in place of the dependent columns.
void DualSimplex::factorise(Budget& budget) {
  if (columns_.empty()) transpose();
  heads_.assign(rows(), Basis::kNone);
  vector<int> candidates;
  for (int j = 0; j < ssize(variables_); ++j) {
    if (!variables_[j].isBasic) continue;
    variables_[j].isBasic = false;
    if (j < slackOf(0)) candidates.push_back(j);
    else heads_[j - slackOf(0)] = j;
  }
  basis_.factorise(columns_, rows_, candidates, heads_);
  for (int i = 0; i < rows(); ++i) {
    if (heads_[i] == Basis::kNone) heads_[i] = slackOf(i);
    variables_[heads_[i]].isBasic = true;
  }
  budget.spend(kStepsPerFactor * (basis_.size() + rows()) + variables_.size());
}

// The prices and the values, from the basis and the bounds alone.
void DualSimplex::recompute(Budget& budget) {
  const vector<double> y = duals();
  vector<double> rest = limits_;
  size_t steps = 2 * basis_.size();
  for (int j = 0; j < ssize(variables_); ++j) {
    Variable& x = variables_[j];
    steps += 4 + columns_[j].size();
    x.price = x.cost;
    for (const auto [i, value] : columns_[j]) x.price -= y[i] * value;
    if (x.isBasic) continue;
    const bool isIndifferent = std::abs(x.price) < kTolerance;
    const bool isHigh = isIndifferent ? 2 * x.value > x.lo + x.hi : x.price < 0;
    x.value = isHigh ? x.hi : x.lo;
    if (x.value != 0) addColumn(rest, j, -x.value);
  }
  basis_.solve(rest);
  for (int i = 0; i < rows(); ++i) variables_[heads_[i]].value = rest[i];
  objective_ = 0;
  for (const Variable& x : variables_) objective_ += x.cost * x.value;
  budget.spend(steps);
}

optional<int> DualSimplex::leavingRow() const {
  optional<int> best;
  double steepest = 0;
  for (int i = 0; i < rows(); ++i) {
    const Variable& x = variables_[heads_[i]];
    const double excess = excessOf(x);
    if (excess * excess <= steepest * x.weight || std::abs(excess) <= toleranceOf(x)) continue;
    steepest = excess * excess / x.weight;
    best = i;
  }
  return best;
}

// False if nothing can take the row's head back within its bounds.
bool DualSimplex::pivotOn(int row, Budget& budget) {
  Variable& leaving = variables_[heads_[row]];
  ray_ = rowOfInverse(row);
  const double sign = excessOf(leaving) > 0 ? 1 : -1;
  for (double& y : ray_) y *= sign;
  const SparseVector alphas = combineRows(ray_, budget);
  const vector<Breakpoint> passed = ratioTest(alphas, leaving);
  budget.spend(2 * basis_.size() + 4 * rows() + kStepsPerCandidate * alphas.size());
  if (passed.empty()) return false;
  const double bound = std::clamp(leaving.value, leaving.lo, leaving.hi);
  const double step = passed.back().ratio;
  objective_ += step * std::abs(excessOf(leaving));
  for (const auto [j, alpha] : alphas) variables_[j].price -= step * alpha;
  leaving.price = -sign * step;
  flip(span(passed).first(passed.size() - 1), step);
  exchange(row, passed.back().number, bound, sign);
  return true;
}

// The entries of the variables that are not basic, and can move.
SparseVector DualSimplex::combineRows(const vector<double>& multipliers, Budget& budget) {
  SparseVector alphas;
  for (int i = 0; i < rows(); ++i) {
    if (multipliers[i] == 0) continue;
    budget.spend(rows_[i].size());
    for (const auto [j, value] : rows_[i]) {
      if (alphas_[j] == 0) alphas.push_back({j, 0});
      alphas_[j] += multipliers[i] * value;
    }
  }
  for (auto& [j, alpha] : alphas) alpha = std::exchange(alphas_[j], 0);
  std::erase_if(alphas, [&](Coefficient entry) {
    const Variable& x = variables_[entry.index];
    return x.isBasic || x.lo == x.hi;
  });
  return alphas;
}

// The variables that flip to their other bound, and last the one that enters the basis. Flips go
// on while they leave some of the excess. None, if all of them together do.
vector<DualSimplex::Breakpoint> DualSimplex::ratioTest(const SparseVector& alphas,
                                                       const Variable& leaving) const {
  vector<Breakpoint> ahead;
  for (const auto [j, alpha] : alphas) {
    const Variable& x = variables_[j];
    const double size = x.value == x.lo ? alpha : -alpha;
    if (size > kTolerance) ahead.push_back({std::max(x.price / alpha, 0.0), size, j});
  }
  const auto nearness = [](const Breakpoint& point) { return pair(-point.ratio, point.size); };
  ranges::make_heap(ahead, {}, nearness);
  vector<Breakpoint> passed;
  for (double excess = std::abs(excessOf(leaving)); excess > toleranceOf(leaving);) {
    if (ahead.empty()) return {};
    ranges::pop_heap(ahead, {}, nearness);
    passed.push_back(ahead.back());
    ahead.pop_back();
    const Variable& x = variables_[passed.back().number];
    excess -= passed.back().size * (x.hi - x.lo);
  }
  if (passed.empty()) return {};  // the excess is no number
  const double largest = ranges::max(passed, {}, &Breakpoint::size).size;
  while (passed.back().size < kStability * largest) passed.pop_back();
  return passed;
}

void DualSimplex::flip(span<const Breakpoint> points, double step) {
  if (points.empty()) return;
  vector<double> change(rows());
  for (const auto [ratio, size, j] : points) {
    Variable& x = variables_[j];
    const double other = x.value == x.lo ? x.hi : x.lo;
    addColumn(change, j, other - x.value);
    objective_ -= (step - ratio) * size * (x.hi - x.lo);
    x.value = other;
  }
  basis_.solve(change);
  for (int i = 0; i < rows(); ++i) variables_[heads_[i]].value -= change[i];
}

// The row's head leaves at that bound. Its row of the inverse is the ray times the sign.
void DualSimplex::exchange(int row, int entering, double bound, double sign) {
  vector<double> column(rows());
  addColumn(column, entering, 1);
  basis_.solve(column);
  if (std::abs(column[row]) < kTolerance * kStability) return columns_.clear();  // by round-off
  vector<double> tau = ray_;
  basis_.solve(tau);
  const double weight = std::inner_product(ray_.begin(), ray_.end(), ray_.begin(), 0.0);
  Variable& leaving = variables_[heads_[row]];
  const double move = (leaving.value - bound) / column[row];
  for (int i = 0; i < rows(); ++i) {
    if (column[i] == 0) continue;
    Variable& x = variables_[heads_[i]];
    const double share = column[i] / column[row];
    x.value -= move * column[i];
    x.weight = std::max(x.weight + share * (share * weight - 2 * sign * tau[i]), kLeastWeight);
  }
  leaving.value = bound;
  leaving.isBasic = false;
  Variable& x = variables_[entering];
  x.value += move;
  x.weight = std::max(weight / (column[row] * column[row]), kLeastWeight);
  x.isBasic = true;
  heads_[row] = entering;
  basis_.replace(row, column);
}

}  // namespace mini
