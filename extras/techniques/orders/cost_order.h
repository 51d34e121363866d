// How much the variable can change the objective, over its domain size.
#pragma once

#include "extras/techniques/orders/scored_order.h"

namespace mini {

class CostOrder : public ScoredOrder {
 public:
  explicit CostOrder(Context& context) : ScoredOrder(context), stakes_(variables(), kTieBreak) {
    for (const auto [coeff, x] : context.problem.objective)
      stakes_[x] += std::abs(real(coeff) * real(engine().domain(x).width()));
  }

 private:
  double score(Var x) const override { return stakes_[x] / sizeOf(x); }

  vector<double> stakes_;
};

}  // namespace mini
