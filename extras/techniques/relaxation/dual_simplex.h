// The dual simplex method (Lemke, 1954), with steepest edges (Forrest and Goldfarb, 1992) and the
// ratio test that flips bounds (Koberstein, 2005). Every variable has two bounds, so any basis is
// dual feasible once each other variable stands at its cheaper one. A pivot then takes a basic
// variable that is out of bounds back to them, and raises the lower bound. A change of domain needs
// a few pivots, each linear in the rows and in the basis's entries.
#pragma once

#include "extras/techniques/portfolio/budget.h"
#include "extras/techniques/relaxation/basis.h"

namespace mini {

// Minimises cost * x under rows * x = limits, where each row has a slack variable of its own.
class DualSimplex {
 public:
  struct Variable {
    double cost = 0;
    double lo = 0;
    double hi = 0;
    double value = 0;
    double price = 0;   // its reduced cost
    double weight = 1;  // while it is basic: the squared length of its edge
    bool isBasic = false;
  };
  enum class Status : std::uint8_t { Optimal, Infeasible, Unfinished };

  // All of these come before any row.
  void addVariable(double cost) { variables_.push_back({.cost = cost}); }
  Variable& variable(int j) { return variables_[j]; }
  int variables() const { return narrow(variables_.size()); }

  // The slack goes from 0 to `room`.
  void addRow(SparseVector row, double limit, double room) {
    row.push_back({narrow(variables_.size()), 1});
    variables_.push_back({.hi = room, .isBasic = true});
    rows_.push_back(std::move(row));
    limits_.push_back(limit);
    columns_.clear();
  }

  void keepRows(const vector<int>& kept);

  int rows() const { return narrow(rows_.size()); }
  int head(int row) const { return heads_[row]; }  // its basic variable
  const vector<int>& basis() const { return heads_; }
  void setBasis(const vector<int>& heads) {
    for (Variable& x : variables_) x.isBasic = false;
    for (const int j : heads) variables_[j].isBasic = true;
    columns_.clear();
  }

  double objective() const { return objective_; }

  // It stops after so many pivots, or once the objective has passed the ceiling.
  Status solve(int pivots, double ceiling, Budget& budget);

  vector<double> duals() const {
    vector<double> y = mapped(heads_, [&](int j) { return variables_[j].cost; });
    basis_.solveTransposed(y);
    return y;
  }

  const vector<double>& ray() const { return ray_; }  // of the duals, once it is infeasible

  vector<double> rowOfInverse(int row) const {
    vector<double> rho(rows());
    rho[row] = 1;
    basis_.solveTransposed(rho);
    return rho;
  }

 private:
  static constexpr int kMostUpdates = 40;
  static constexpr double kTolerance = 1e-7;
  static constexpr double kRoundOff = 1e-12;  // of a value
  static constexpr double kStability = 0.1;   // of a pivot, against the largest that is passed
  static constexpr double kLeastWeight = 1e-4;
  static constexpr int kStepsPerFactor = 40;  // for each entry and each row
  static constexpr int kStepsPerCandidate = 12;

  // A variable whose price changes sign when the duals have moved by the ratio.
  struct Breakpoint {
    double ratio;
    double size;  // of its entry in the pivot's row
    int number;
  };

  int slackOf(int row) const { return narrow(variables_.size()) - rows() + row; }

  // By how much it is above its bounds; negative if below.
  static double excessOf(const Variable& x) { return x.value - std::clamp(x.value, x.lo, x.hi); }
  static double toleranceOf(const Variable& x) {
    return kTolerance + kRoundOff * std::abs(x.value);
  }

  void factorise(Budget& budget);

  void transpose() {
    columns_.assign(variables_.size(), {});
    alphas_.assign(variables_.size(), 0);
    for (int i = 0; i < rows(); ++i)
      for (const auto [j, value] : rows_[i]) columns_[j].push_back({i, value});
  }

  void recompute(Budget& budget);

  void addColumn(vector<double>& v, int j, double factor) const {
    for (const auto [i, value] : columns_[j]) v[i] += factor * value;
  }

  optional<int> leavingRow() const;

  bool pivotOn(int row, Budget& budget);
  SparseVector combineRows(const vector<double>& multipliers, Budget& budget);
  vector<Breakpoint> ratioTest(const SparseVector& alphas, const Variable& leaving) const;

  void flip(span<const Breakpoint> points, double step);
  void exchange(int row, int entering, double bound, double sign);

  vector<Variable> variables_;  // the slacks come last
  vector<SparseVector> rows_;
  vector<SparseVector> columns_;  // none while the basis has to be factorised
  vector<double> limits_;
  vector<int> heads_;  // by row
  Basis basis_;
  double objective_ = 0;
  vector<double> ray_;
  vector<double> alphas_;  // by variable; all 0 between pivots
};

}  // namespace mini
