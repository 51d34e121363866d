// A Lagrangian bound (Fisher, 1981), in exact arithmetic. Adding any multiples of the rows to the
// objective gives each column a *price*, and every solution costs at least a constant plus the
// least price of each block. The multipliers are rounded first, so their quality decides how strong
// the bound is, but never whether it holds. It takes one pass over the entries of the live columns.
#pragma once

#include "extras/globals/propagators/history.h"
#include "extras/techniques/relaxation/lp_solver.h"

namespace mini {

// All amounts are in units of 1 / scale(), which is as fine as the multipliers allow.
class Bound {
 public:
  // Under the domains as they were before that time. A ray leaves the objective out.
  Bound(const Program& program, const Store& store, History& history, const LpSolver::Point& point,
        Time time)
      : program_(program), store_(store), history_(history), time_(time),
        scale_(scaleFor(program, point)), costScale_(point.isRay ? 0 : scale_),
        multipliers_(program.rows.size()), prices_(program.columns.size()),
        total_(costScale_ * program.offset) {
    for (size_t i = 0; i < point.multipliers.size(); ++i) {
      const Program::Row& row = program.rows[i];
      const double scaled = point.multipliers[i] * real(scale_);
      const bool isUsable = std::abs(scaled) < limitFor(row);
      if (isUsable && (row.op == Op::Eq || scaled > 0)) multipliers_[i] = std::llround(scaled);
      total_ -= Int128{multipliers_[i]} * row.constant;
    }
    for (const Program::Block& block : program.blocks) {
      least_.push_back(leastOf(block));
      total_ += least_.back();
    }
  }

  Value scale() const { return scale_; }
  Int128 total() const { return total_; }

  // How much higher it would be under this column or, for an interval, for each step away from its
  // better end. The sign of an interval's price says which end that is.
  Int128 priceOf(int column) const { return prices_[column]; }
  Int128 surchargeOf(int column) const {
    return prices_[column] - least_[program_.columns[column].block];
  }

  // X = a, or a bound.
  Int128 surchargeOf(const Program::Block& block, Atom atom) const {
    const Int128 least = least_[program_.columns[block.first].block];
    if (block.isInterval)
      return prices_[block.first] * store_.domain(block.var).value(atom.index) - least;
    const auto isIt = [&](int column) {
      return atom.holdsFor(program_.columns[column].atoms[0].index);
    };
    const auto columns = block.columns();
    return surchargeOf(*ranges::find_if(columns, isIt));
  }

  // Appends atoms under which the blocks, but for one, add up to at most `spare` less than now.
  void explain(Int128 spare, int skippedBlock, Reason& reason) const {
    for (int i = 0; i < ssize(program_.blocks); ++i) {
      if (i == skippedBlock) continue;
      if (program_.blocks[i].isInterval) explainInterval(i, spare, reason);
      else explainChoice(i, spare, reason);
    }
  }

 private:
  // With these, no sum passes 128 bits.
  static constexpr double kLargestMultiplier = 4e18;  // once scaled
  static constexpr double kLargestProduct = 1e30;     // of a multiplier and anything in its row
  static constexpr Value kFinestScale = Value{1} << 56;

  static double limitFor(const Program::Row& row) {
    return std::min(kLargestMultiplier, kLargestProduct / row.size);
  }

  static Value scaleFor(const Program& program, const LpSolver::Point& point) {
    Value scale = kFinestScale;
    for (size_t i = 0; i < point.multipliers.size(); ++i) {
      const double limit = limitFor(program.rows[i]);
      while (scale > 1 && std::abs(point.multipliers[i]) * real(scale) >= limit) scale /= 2;
    }
    return scale;
  }

  Int128 calculatePrice(int column) const {
    Int128 price = costScale_ * program_.columns[column].cost;
    for (const auto [row, coeff] : program_.columns[column].entries)
      price += Int128{multipliers_[row]} * coeff;
    return price;
  }

  optional<Atom> whyDead(int column) const {
    for (const Atom atom : program_.columns[column].atoms)
      if (store_.isFalse(atom) && (time_ == store_.now() || history_.since(!atom) < time_))
        return !atom;
    return nullopt;
  }

  // A table that has no tuple left is about to fail by itself.
  Int128 leastOf(const Program::Block& block) {
    optional<Int128> least;
    for (const int column : block.columns()) {
      if (whyDead(column)) continue;
      prices_[column] = calculatePrice(column);
      if (!least || prices_[column] < *least) least = prices_[column];
    }
    if (!block.isInterval) return least.value_or(0);
    const Past then = history_.past(block.var, time_);
    return *least * then.value(*least > 0 ? then.lo : then.hi);
  }

  // Cites its cheaper bound, unless the spare pays for that of the root.
  void explainInterval(int number, Int128& spare, Reason& reason) const {
    const Program::Block& block = program_.blocks[number];
    const Int128 price = prices_[block.first];
    const Past first = history_.past(block.var, 0);
    const Past then = history_.past(block.var, time_);
    const Int128 loss = least_[number] - price * first.value(price > 0 ? first.lo : first.hi);
    if (loss <= spare) spare -= loss;
    else reason.push_back(price > 0 ? then.lower() : then.upper());
  }

  // Cites the death of each column that is cheaper than the live ones, unless the spare pays for
  // them.
  void explainChoice(int number, Int128& spare, Reason& reason) const {
    const Program::Block& block = program_.blocks[number];
    const size_t before = reason.size();
    Int128 loss = 0;
    for (const int column : block.columns()) {
      const optional<Atom> death = whyDead(column);
      if (!death || history_.since(*death) == kAtRoot) continue;
      const Int128 saving = least_[number] - calculatePrice(column);
      if (saving > 0) reason.push_back(*death);
      loss = std::max(loss, saving);
    }
    if (loss <= spare) {
      spare -= loss;
      reason.resize(before);
    } else if (block.var != kNoVar && reason.size() > before + 2 &&
               history_.past(block.var, time_).fixed()) {
      reason.resize(before);
      history_.past(block.var, time_).describe(reason);
    }
  }

  const Program& program_;
  const Store& store_;
  History& history_;
  Time time_;
  Value scale_;
  Int128 costScale_;
  vector<Value> multipliers_;
  vector<Int128> prices_;  // of the live columns
  vector<Int128> least_;   // by block
  Int128 total_;
};

}  // namespace mini
