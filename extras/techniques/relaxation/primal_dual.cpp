// Approaches the optimum of a program by the primal-dual method of Chambolle and Pock (2011), with
// their diagonal step sizes, Halpern's anchor and reflection (Lu and Yang, 2024), and the balance
// of PDLP (Applegate et al., 2021). A step is one pass over the entries of the live columns, and
// any starting point will do, so it suits a search. It comes near a vertex, but never arrives.
#include "extras/techniques/relaxation/lp_solver.h"

namespace mini {

class PrimalDual : public LpSolver {
 public:
  PrimalDual(const Program& program, const Store& store, Budget& budget)
      : program_(program), store_(store), budget_(budget) {}

  double load() override {
    point().isRay = false;
    point().values.resize(program_.columns.size());
    point().multipliers.resize(program_.rows.size());
    blocks_.clear();
    columns_.clear();
    entries_.clear();
    rows_.clear();
    multipliers_.clear();
    places_.assign(program_.rows.size(), -1);
    settled_.assign(program_.rows.size(), 0);
    fixedCost_ = real(program_.offset);
    double lost = 0;
    for (const Program::Block& block : program_.blocks) lost += loadBlock(block);
    for (Row& row : rows_) row.limit -= settled_[row.number];
    for (size_t row = 0; row < places_.size(); ++row)
      if (places_[row] < 0) point().multipliers[row] = 0;
    activities_.assign(rows_.size(), 0);
    chooseStrides();
    budget_.spend(3 * (program_.columns.size() + entries_.size()) + program_.rows.size());
    return lost;
  }

  // If the rows cannot hold, the multipliers show that long before the bound passes the ceiling.
  double solveRoot(double /*ceiling*/) override {
    const double bound = run(kStepsAtRoot, true);
    point().isRay = boundAt(0) > kPrecision;
    return bound;
  }

  // It goes on while the bound rises fast enough to reach the ceiling.
  double solveNode(double ceiling) override {
    double bound = run(kStepsInTree, false);
    for (int round = 1; round < kMostRounds && bound <= ceiling; ++round) {
      const double before = std::exchange(bound, run(kStepsInTree, false));
      if (bound + kHope * std::abs(bound - before) < ceiling) break;
    }
    return bound;
  }

  double precision() const override { return kPrecision; }

 private:
  static constexpr int kStepsAtRoot = 100;
  static constexpr int kStepsInTree = 15;  // in one round
  static constexpr int kMostRounds = 8;
  static constexpr double kHope = 6;  // rounds that may yet gain as much as the last
  static constexpr double kPrecision = 0.02;
  static constexpr double kTiny = 1e-9;
  static constexpr double kBalanceRange = 100;
  static constexpr double kBalanceInertia = 0.8;

  struct Entry {
    int row;  // among the live ones
    float coeff;
  };
  struct Column {
    int number;
    int end;  // of its entries
    double cost;
    double value;
    double anchor;
    double next;  // within a step
  };
  struct Block {
    int end;  // of its columns
    bool isInterval;
    double min;
    double max;
    double stride;
  };
  struct Row {
    int number;
    double limit;  // less what is fixed
    double floor;  // of its multiplier
    double stride;
    double anchor;
  };

  // Returns the lower bound that the multipliers then give.
  double run(int steps, bool rebalancing) {
    for (Column& column : columns_) column.anchor = column.value;
    for (size_t row = 0; row < rows_.size(); ++row) rows_[row].anchor = multipliers_[row];
    for (int i = 1; i < steps; ++i) step(2, 1 / (i + 1.0));
    step(1, 0);
    if (rebalancing) rebalance();
    for (const Column& column : columns_) point().values[column.number] = column.value;
    for (size_t row = 0; row < rows_.size(); ++row)
      point().multipliers[rows_[row].number] = multipliers_[row];
    return boundAt(1);
  }

  double loadBlock(const Program::Block& block) {
    Block loaded = {.isInterval = block.isInterval, .min = 0, .max = 1};
    if (block.isInterval) {
      loaded.min = real(store_.domain(block.var).min);
      loaded.max = real(store_.domain(block.var).max);
    }
    double lost = 0;
    vector<int>& live = scratch_;
    live.clear();
    for (const int column : block.columns()) {
      const bool isLive = program_.columns[column].isLiveIn(store_);
      double& value = point().values[column];
      const double allowed = isLive ? std::clamp(value, loaded.min, loaded.max) : 0;
      lost += std::abs(value - allowed);
      value = allowed;
      if (isLive) live.push_back(column);
    }
    if (block.isInterval ? loaded.min < loaded.max : live.size() > 1) {
      for (const int column : live) loadColumn(column);
      loaded.end = narrow(columns_.size());
      blocks_.push_back(loaded);
      return lost;
    }
    for (const int column : live) {
      point().values[column] = loaded.max;
      fixedCost_ += real(program_.columns[column].cost) * loaded.max;
      for (const auto [row, coeff] : program_.columns[column].entries)
        settled_[row] += real(coeff) * loaded.max;
    }
    return lost;
  }

  void loadColumn(int number) {
    const Program::Column& column = program_.columns[number];
    for (const auto [row, coeff] : column.entries) {
      if (places_[row] < 0) {
        places_[row] = narrow(rows_.size());
        const double floor = program_.rows[row].op == Op::Eq ? -HUGE_VAL : 0;
        rows_.push_back(
            {.number = row, .limit = real(program_.rows[row].constant), .floor = floor});
        multipliers_.push_back(point().multipliers[row]);
      }
      entries_.push_back({places_[row], static_cast<float>(coeff)});
    }
    columns_.push_back({.number = number,
                        .end = narrow(entries_.size()),
                        .cost = real(column.cost),
                        .value = point().values[number]});
  }

  // As if each column ranged over 0..1 and each row's largest entry were 1, a stride is one over
  // the total of the entries.
  void chooseStrides() {
    vector<double> largest(rows_.size(), kTiny);
    vector<double> totals(rows_.size(), kTiny);
    double costs = kTiny;
    for (const Block& block : blocks_) {
      for (const Column& column : columnsOf(block)) {
        costs += std::abs(column.cost) * (block.max - block.min);
        for (const auto [row, coeff] : entriesOf(column)) {
          const double size = std::abs(coeff) * (block.max - block.min);
          largest[row] = std::max(largest[row], size);
          totals[row] += size;
        }
      }
    }
    for (size_t row = 0; row < rows_.size(); ++row)
      rows_[row].stride = 1 / (totals[row] * largest[row]);
    for (Block& block : blocks_) {
      double heaviest = kTiny;
      for (const Column& column : columnsOf(block)) {
        double total = 0;
        for (const auto [row, coeff] : entriesOf(column)) total += std::abs(coeff) / largest[row];
        heaviest = std::max(heaviest, total);
      }
      block.stride = (block.max - block.min) / heaviest;
    }
    if (balance_ > 0) return;
    firstBalance_ = costs > 2 * kTiny ? costs / real(columns_.size()) : 1;
    balance_ = firstBalance_;
  }

  span<Column> columnsOf(const Block& block) {
    return {columns_.data() + (&block == blocks_.data() ? 0 : (&block - 1)->end),
            columns_.data() + block.end};
  }

  span<const Entry> entriesOf(const Column& column) const {
    return {entries_.data() + (&column == columns_.data() ? 0 : (&column - 1)->end),
            entries_.data() + column.end};
  }

  double priceOf(const Column& column) const {
    double price = column.cost;
    for (const auto [row, coeff] : entriesOf(column)) price += coeff * multipliers_[row];
    return price;
  }

  // The values move against their prices, and then the multipliers with their rows' excess. Each
  // move is stretched by `reach`, and the result is pulled back towards the anchor.
  void step(double reach, double pull) {
    const auto moved = [=](double from, double to, double anchor) {
      return (1 - pull) * (from + reach * (to - from)) + pull * anchor;
    };
    for (const Block& block : blocks_) {
      const span<Column> columns = columnsOf(block);
      const double stride = block.stride / balance_;
      for (Column& column : columns) column.next = column.value - stride * priceOf(column);
      project(block, columns);
      for (Column& column : columns) {
        const double ahead = 2 * column.next - column.value;
        if (ahead != 0)
          for (const auto [row, coeff] : entriesOf(column)) activities_[row] += coeff * ahead;
        column.value = moved(column.value, column.next, column.anchor);
      }
    }
    for (size_t i = 0; i < rows_.size(); ++i) {
      const Row& row = rows_[i];
      const double next = multipliers_[i] + balance_ * row.stride * (activities_[i] - row.limit);
      multipliers_[i] = moved(multipliers_[i], std::max(next, row.floor), row.anchor);
      activities_[i] = 0;
    }
    budget_.spend(entries_.size() / 2 + 2 * columns_.size() + rows_.size() + 2 * blocks_.size());
  }

  // Onto the nearest values that the block allows. For a choice, they all drop by one amount and
  // stop at 0, so that their total is 1 (Michelot, 1986).
  static void project(const Block& block, span<Column> columns) {
    if (block.isInterval) {
      columns[0].next = std::clamp(columns[0].next, block.min, block.max);
      return;
    }
    if (columns.size() == 2) {
      columns[0].next = std::clamp((1 + columns[0].next - columns[1].next) / 2, 0.0, 1.0);
      columns[1].next = 1 - columns[0].next;
      return;
    }
    double drop = ranges::max(columns, {}, &Column::next).next - 1;
    size_t before = 0;
    while (true) {
      double excess = -1;
      size_t survivors = 0;
      for (const Column& column : columns) {
        if (column.next <= drop) continue;
        excess += column.next;
        ++survivors;
      }
      if (survivors > 0) drop = std::max(drop, excess / real(survivors));
      if (survivors <= 1 || survivors == before) break;
      before = survivors;
    }
    for (Column& column : columns) column.next = std::max(column.next - drop, 0.0);
  }

  // With the objective at that weight.
  double boundAt(double weight) {
    double total = weight * fixedCost_;
    for (size_t row = 0; row < rows_.size(); ++row) total -= multipliers_[row] * rows_[row].limit;
    for (const Block& block : blocks_) {
      double least = HUGE_VAL;
      for (const Column& column : columnsOf(block))
        least = std::min(least, priceOf(column) - (1 - weight) * column.cost);
      total += least * (block.isInterval && least > 0 ? block.min : block.max);
    }
    return total;
  }

  // Towards where the values and the multipliers would have moved equally far.
  void rebalance() {
    double primal = 0;
    double dual = 0;
    for (const Block& block : blocks_)
      for (const Column& column : columnsOf(block))
        primal += std::pow(column.value - column.anchor, 2) / block.stride;
    for (size_t i = 0; i < rows_.size(); ++i)
      dual += std::pow(multipliers_[i] - rows_[i].anchor, 2) / rows_[i].stride;
    if (primal < kTiny || dual < kTiny) return;
    const double wanted = std::clamp(std::sqrt(dual / primal), firstBalance_ / kBalanceRange,
                                     firstBalance_ * kBalanceRange);
    balance_ = std::pow(balance_, kBalanceInertia) * std::pow(wanted, 1 - kBalanceInertia);
  }

  const Program& program_;
  const Store& store_;
  Budget& budget_;
  double balance_ = 0;  // the larger, the faster the multipliers move and the slower the values
  double firstBalance_ = 0;

  // The live part.
  vector<Block> blocks_;
  vector<Column> columns_;
  vector<Entry> entries_;
  vector<Row> rows_;
  vector<double> multipliers_;
  vector<double> activities_;
  vector<int> places_;      // by row of the program: its place among the live ones, or -1
  vector<double> settled_;  // by row of the program: what the fixed columns add to it
  double fixedCost_ = 0;
  vector<int> scratch_;
};

unique_ptr<LpSolver> makePrimalDual(const Program& program, const Store& store, Budget& budget) {
  return std::make_unique<PrimalDual>(program, store, budget);
}

}  // namespace mini
