// Lagrangian lower bounds (Fisher, 1981). Adding multiples of the linear constraints to the
// objective gives a sum that every solution satisfies, and with good multiples its least value is
// the bound of the linear relaxation. They are sought in floating point, by the primal-dual method
// of Pock and Chambolle (ICCV 2011), at one pass over the coefficients a step. They are then
// rounded, so the sum that is posted is exact whatever their quality.
#pragma once

#include "extras/strategies/tree_search.h"

namespace mini {

// Spends half of each turn on the multiples, and half on a tree search near the relaxation's
// values.
class Lagrange : public Arm {
 public:
  static bool appliesTo(const Problem& problem);
  Lagrange(Context& context, unique_ptr<Arm> search);

  void takeTurn(uint64_t until) override;

 private:
  struct Row {
    vector<Term> terms;
    Value constant;
    double floor;  // the multiple of an inequality cannot be negative
    double norm = 0;
    double multiple = 0;
    double bestMultiple = 0;
  };
  struct Column {
    double cost = 0;
    double norm = 1e-9;
    double value = 0;
    double extrapolated = 0;
  };

  double moveValues();
  void moveMultiples();
  void post();

  Context& context_;
  Engine& engine_;
  unique_ptr<Arm> search_;
  vector<Row> rows_;
  vector<Column> columns_;
  double bound_ = -HUGE_VAL;
  double balance_ = 0;  // weighs steps in the multiples against steps in the values
  const Propagator* posted_ = nullptr;
};

}  // namespace mini
