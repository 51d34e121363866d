// Solves a program to a vertex, by the dual simplex method. A block of two columns is one variable,
// and a longer choice gets a row which says that its columns add up to 1.
#include "extras/techniques/relaxation/dual_simplex.h"
#include "extras/techniques/relaxation/lp_solver.h"

namespace mini {

static bool isLong(const Program::Block& block) { return block.columns().size() > 2; }

// A column with exclusions will need a clique cut or so.
Value rowsOfSimplex(const Program& program) {
  const auto isExcluded = [](const vector<int>& rivals) { return !rivals.empty(); };
  return ssize(program.rows) + ranges::count_if(program.blocks, isLong) +
         ranges::count_if(program.exclusions, isExcluded);
}

class VertexSolver : public LpSolver {
 public:
  VertexSolver(const Program& program, const Store& store, Budget& budget)
      : program_(program), store_(store), budget_(budget), offset_(real(program.offset)) {
    point().values.resize(program.columns.size());
    for (const Program::Block& block : program.blocks) addVariables(block);
    for (const Program::Block& block : program.blocks) {
      const auto once = [&](int column) { return Coefficient{variables_[column], 1}; };
      if (isLong(block)) simplex_.addRow(mapped(block.columns(), once), 1, 0);
    }
    firstRow_ = simplex_.rows();
  }

  double load() override {
    for (const Program::Row& row : span(program_.rows).subspan(scales_.size())) addRow(row);
    double lost = point().isSettled ? 0 : HUGE_VAL;
    for (const Program::Block& block : program_.blocks) {
      for (int column = block.first + int{isPair(block)}; column < block.end; ++column) {
        DualSimplex::Variable& x = simplex_.variable(variables_[column]);
        std::tie(x.lo, x.hi) = boundsOf(block, column);
        lost += std::abs(x.value - std::clamp(x.value, x.lo, x.hi));
      }
    }
    budget_.spend(kStepsPerColumn * program_.columns.size());
    return lost;
  }

  // The basis of a deep node is far from that of the root, which is therefore kept.
  double solveRoot(double ceiling) override {
    if (!rootBasis_.empty()) simplex_.setBasis(rootBasis_);
    rootBasis_.clear();
    return solve(ceiling);
  }

  double solveNode(double ceiling) override {
    if (rootBasis_.empty()) rootBasis_ = simplex_.basis();
    return solve(ceiling);
  }

  double precision() const override { return kPrecision; }

  // The most fractional values come first.
  vector<vector<double>> tableauRows() override {
    const auto distanceOf = [&](int row) {
      return std::abs(std::remainder(simplex_.variable(simplex_.head(row)).value, 1));
    };
    vector<int> rows = numbersBelow(simplex_.rows());
    std::erase_if(rows, [&](int row) {
      return simplex_.head(row) > variables_.back() || distanceOf(row) < kLeastFraction;
    });
    ranges::stable_sort(rows, std::greater(), distanceOf);
    rows.resize(std::min(rows.size(), kMostTableauRows));
    return mapped(rows, [&](int row) { return multipliersOf(simplex_.rowOfInverse(row)); });
  }

  void keepRows(const vector<int>& kept) override {
    LpSolver::keepRows(kept);
    scales_ = mapped(kept, [&](int row) { return scales_[row]; });
    vector<int> own = numbersBelow(firstRow_);
    for (const int row : kept) own.push_back(firstRow_ + row);
    simplex_.keepRows(own);
  }

 private:
  static constexpr int kMostPivots = 200;  // in one call
  static constexpr size_t kMostTableauRows = 50;
  static constexpr double kPrecision = 1e-5;
  static constexpr double kLeastFraction = 0.01;
  static constexpr double kPerturbation = 0.01;  // of the objective, by all columns together
  static constexpr double kGoldenRatio = 1.618033988749895;
  static constexpr int kStepsPerColumn = 4;

  static bool isPair(const Program::Block& block) { return block.columns().size() == 2; }

  // The first column of a pair is 1 less the second.
  bool isComplement(int column) const {
    return isPair(program_.blockOf(column)) && column == program_.blockOf(column).first;
  }

  // No two costs stay the same, or a degenerate program would stall.
  void addVariables(const Program::Block& block) {
    const double base = isPair(block) ? real(program_.columns[block.first].cost) : 0;
    offset_ += base;
    for (const int column : block.columns()) {
      const Program::Column& own = program_.columns[column];
      const double most = kPerturbation / real(program_.columns.size()) / (1 + own.magnitude);
      const double cost = real(own.cost) - base + most * (1 + std::fmod(column * kGoldenRatio, 1));
      variables_.push_back(simplex_.variables());
      if (!isComplement(column)) simplex_.addVariable(cost);
    }
  }

  // It is scaled so that its largest coefficient is about 1.
  void addRow(const Program::Row& row) {
    vector<Term> terms;
    double limit = real(row.constant);
    double largest = 1;
    for (const auto [coeff, column] : row.terms) {
      terms.push_back({isComplement(column) ? -coeff : coeff, variables_[column]});
      if (isComplement(column)) limit -= real(coeff);
      largest = std::max(largest, std::abs(real(coeff)));
    }
    const auto scaled = [&](Term term) {
      return Coefficient{term.var, real(term.coeff) / largest};
    };
    const double room = row.op == Op::Eq ? 0 : row.size / largest;
    simplex_.addRow(mapped(merged(terms), scaled), limit / largest, room);
    scales_.push_back(1 / largest);
    point().isSettled = false;
  }

  pair<double, double> boundsOf(const Program::Block& block, int column) const {
    if (block.isInterval) return {store_.domain(block.var).min, store_.domain(block.var).max};
    const bool hasRival = isLong(block) ||
                          (isPair(block) && program_.columns[block.first].isLiveIn(store_));
    if (!hasRival) return {1, 1};
    return {0, program_.columns[column].isLiveIn(store_) ? 1 : 0};
  }

  vector<double> multipliersOf(const vector<double>& duals) const {
    vector<double> multipliers = scales_;
    for (size_t row = 0; row < scales_.size(); ++row) multipliers[row] *= -duals[firstRow_ + row];
    return multipliers;
  }

  double solve(double ceiling) {
    const double enough = ceiling - offset_ + 2 * kPerturbation;
    const DualSimplex::Status status = simplex_.solve(kMostPivots, enough, budget_);
    point().isRay = status == DualSimplex::Status::Infeasible;
    point().isSettled = status == DualSimplex::Status::Optimal;
    point().multipliers = multipliersOf(point().isRay ? simplex_.ray() : simplex_.duals());
    for (int column = 0; column < ssize(variables_); ++column) {
      const DualSimplex::Variable& x = simplex_.variable(variables_[column]);
      const double value = std::clamp(x.value, x.lo, x.hi);
      point().values[column] = isComplement(column) ? 1 - value : value;
    }
    return point().isRay ? ceiling + 1 : offset_ + simplex_.objective();
  }

  const Program& program_;
  const Store& store_;
  Budget& budget_;
  DualSimplex simplex_;
  vector<int> variables_;  // by column
  vector<double> scales_;  // by row of the program
  vector<int> rootBasis_;  // while the search is below the root
  int firstRow_ = 0;       // of those, in the simplex
  double offset_;
};

unique_ptr<LpSolver> makeVertexSolver(const Program& program, const Store& store, Budget& budget) {
  return std::make_unique<VertexSolver>(program, store, budget);
}

}  // namespace mini
