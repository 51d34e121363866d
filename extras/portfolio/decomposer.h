// Decomposition as an arm. If the tree that it finds is of no use, it has no more work; or none for
// a long while, if a longer look might find a better tree. So it costs little on a wide problem.
#pragma once

#include "extras/decomposition/dynamic_programme.h"
#include "extras/portfolio/arm.h"

namespace mini {

// A count needs every solution, so for counting it must have its first turn before any arm
// searches.
class Decomposer : public Arm {
 public:
  using MakeSolver = std::function<unique_ptr<Subsolver>(Context&, Problem, Subsolver::Report)>;

  Decomposer(Toolbox& toolbox, const Recipe& recipe, const MakeSolver& makeSolver);

  bool hasWork() const override { return programme_ || engine().work().total() >= nextLook_; }
  double estimate() const override;

 private:
  void step() override;
  void look();
  void conclude(const Programme::Answer& answer);

  Subsolver::Maker makeSolver_;
  optional<Network> network_;
  unique_ptr<Programme> programme_;
  Value budget_ = kBudgetOfOrders;
  uint64_t nextLook_ = 0;  // in work
};

}  // namespace mini
