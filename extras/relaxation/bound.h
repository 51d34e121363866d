// A Lagrangian bound (Fisher, 1981), in exact arithmetic. Adding any multiples of the rows to the
// objective gives each column a *price*, and every solution costs at least a constant plus the
// least price of each block. The multipliers are rounded first, so their quality decides how strong
// the bound is, but never whether it holds. It takes one pass over the entries of the live columns.
#pragma once

#include "extras/learning/history.h"
#include "extras/relaxation/program.h"

namespace mini {

// All amounts are in units of 1 / kScale.
class Bound {
 public:
  static constexpr Value kScale = 1 << 20;

  // Under the domains as they were before that time.
  Bound(const Program& program, Engine& engine, const vector<double>& multipliers, Time time);

  Int128 total() const { return total_; }

  // How much higher it would be under this column or, for an interval, for each step away from its
  // better end. The sign of an interval's price says which end that is.
  Int128 priceOf(int column) const { return prices_[column]; }
  Int128 surchargeOf(int column) const {
    return prices_[column] - least_[program_.columns[column].block];
  }

  Int128 surchargeOf(const Program::Block& block, Atom atom) const;  // x = a, or a bound

  // Appends atoms under which the blocks, but for one, add up to at most `spare` less than now.
  void explain(Int128 spare, int skippedBlock, Reason& reason) const;

 private:
  Int128 calculatePrice(int column) const;
  optional<Atom> whyDead(int column) const;
  Int128 leastOf(const Program::Block& block);
  void explainChoice(int number, Int128& spare, Reason& reason) const;

  const Program& program_;
  const Store& store_;
  History& history_;
  Time time_;
  vector<Value> multipliers_;
  vector<Int128> prices_;  // of the live columns
  vector<Int128> least_;   // by block
  Int128 total_;
};

}  // namespace mini
