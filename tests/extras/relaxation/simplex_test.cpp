// Each answer of the simplex method comes with a proof, which is checked here by itself.
#include <gtest/gtest.h>

#include "extras/techniques/relaxation/dual_simplex.h"
#include "tests/support/generator.h"

namespace mini::test {
namespace {

constexpr double kSlop = 1e-5;

class RandomProgram {
 public:
  RandomProgram(Generator& g, int columns, int rows) : g_(g) {
    for (int j = 0; j < columns; ++j) simplex_.addVariable(real(g.between(-9, 9)));
    for (int j = 0; j < columns; ++j) redrawBounds(j);
    for (int i = 0; i < rows; ++i) addRow(columns);
  }

  void redrawBounds(int j) {
    simplex_.variable(j).lo = real(g_.between(-3, 0));
    simplex_.variable(j).hi = real(g_.between(0, 3));
  }

  // Most rows admit the origin.
  void addRow(int columns) {
    SparseVector row;
    for (int j = 0; j < columns; ++j)
      if (g_.between(1, columns) <= 4) row.push_back({j, real(g_.between(-4, 4))});
    const bool isEquation = g_.oneIn(4);
    const bool mayExcludeOrigin = g_.oneIn(8);
    const int lowest = mayExcludeOrigin ? -6 : 0;
    const int highest = isEquation && !mayExcludeOrigin ? 0 : 6;
    limits_.push_back(real(g_.between(lowest, highest)));
    simplex_.addRow(row, limits_.back(), isEquation ? 0 : 1000);
    rows_.push_back(appended(row, {simplex_.variables() - 1, 1}));
  }

  // Sums of such bounds are infinite, and their differences are no numbers.
  void solveWithOverflow(int columns) {
    constexpr double kHuge = std::numeric_limits<double>::max();
    for (int j = 0; j < columns; ++j) {
      simplex_.variable(j).lo = -kHuge;
      simplex_.variable(j).hi = kHuge;
    }
    simplex_.solve(100, HUGE_VAL, budget_);
    for (int j = 0; j < columns; ++j) redrawBounds(j);
  }

  // True if there is a solution.
  bool solveAndVerify() {
    const DualSimplex::Status status = simplex_.solve(10'000, HUGE_VAL, budget_);
    EXPECT_NE(status, DualSimplex::Status::Unfinished);
    if (status == DualSimplex::Status::Infeasible) {
      EXPECT_GT(boundUnder(simplex_.ray(), 0), 0);
      return false;
    }
    EXPECT_NEAR(costOfSolution(), boundUnder(simplex_.duals(), 1), kSlop);
    EXPECT_NEAR(costOfSolution(), simplex_.objective(), kSlop);
    return true;
  }

 private:
  double costOfSolution() {
    for (size_t i = 0; i < rows_.size(); ++i) {
      double total = 0;
      for (const auto [j, value] : rows_[i]) total += value * simplex_.variable(j).value;
      EXPECT_NEAR(total, limits_[i], kSlop);
    }
    double cost = 0;
    for (int j = 0; j < simplex_.variables(); ++j) {
      const DualSimplex::Variable& x = simplex_.variable(j);
      EXPECT_NEAR(x.value, std::clamp(x.value, x.lo, x.hi), kSlop);
      cost += x.cost * x.value;
    }
    return cost;
  }

  // Lagrange's, with the objective at that weight.
  double boundUnder(const vector<double>& duals, double weight) {
    double bound = std::inner_product(duals.begin(), duals.end(), limits_.begin(), 0.0);
    vector<double> prices(simplex_.variables());
    for (size_t i = 0; i < rows_.size(); ++i)
      for (const auto [j, value] : rows_[i]) prices[j] -= duals[i] * value;
    for (int j = 0; j < simplex_.variables(); ++j) {
      const DualSimplex::Variable& x = simplex_.variable(j);
      const double price = prices[j] + weight * x.cost;
      bound += price * (price > 0 ? x.lo : x.hi);
    }
    return bound;
  }

  Generator& g_;
  Work work_;
  Budget budget_{work_};
  DualSimplex simplex_;
  vector<SparseVector> rows_;
  vector<double> limits_;
};

// The larger ones need several factorisations.
TEST(DualSimplex, ProvesItsAnswerAfterEachChangeOfBoundsOrRows) {
  std::map<bool, int> answers;
  for (int seed = 0; seed < 200 && !HasFailure(); seed += kStride) {
    SCOPED_TRACE(seed);
    Generator g(seed);
    const int columns = seed % 10 == 0 ? 150 : narrow<int>(g.between(1, 12));
    RandomProgram program(g, columns, narrow(g.between(0, columns)));
    for (int change = 0; change < 8; ++change) {
      ++answers[program.solveAndVerify()];
      if (g.oneIn(3)) program.addRow(columns);
      else program.redrawBounds(narrow(g.between(0, columns - 1)));
    }
  }
  EXPECT_GT(answers[true], 50);
  EXPECT_GT(answers[false], 10);
}

TEST(DualSimplex, GoesOnAfterValuesThatAreNoNumbers) {
  for (int seed = 0; seed < 100 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Generator g(seed);
    const int columns = narrow<int>(g.between(2, 12));
    RandomProgram program(g, columns, columns);
    program.solveWithOverflow(columns);
    program.solveAndVerify();
  }
}

}  // namespace
}  // namespace mini::test
