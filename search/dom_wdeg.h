// dom/wdeg (Boussemart, Hemery, Lecoutre and Sais, ECAI 2004). Each constraint has a weight, which
// starts at 1 and rises by 1 whenever it fails. A variable's weighted degree is the total weight of
// its constraints that have another free variable. The search branches on the least ratio of domain
// size to weighted degree, and so turns to the hard part of the problem.
#pragma once

#include "search/scored_order.h"

namespace mini {

class DomWdeg : public ScoredOrder {
 public:
  explicit DomWdeg(Context& context);

  void onFailure(const Failure& failure) override;

 private:
  double score(Var x) const override { return (totals_[x] - idleWeight(x)) / sizeOf(x); }
  double estimate(Var x) const override { return totals_[x] / sizeOf(x); }
  double idleWeight(Var x) const;

  vector<int> weights_;    // by propagator
  vector<double> totals_;  // by variable: the weight of all its constraints
};

}  // namespace mini
