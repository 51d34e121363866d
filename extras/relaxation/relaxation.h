// The linear relaxation as a propagator. At each node it improves the multipliers, starting from
// the parent's, raises the least cost to their bound, and removes each value whose price alone
// would take the cost past its limit (reduced-cost fixing: Focacci, Lodi and Milano, CP 1999).
// Without an objective it can still prove that there is no solution.
#pragma once

#include "engine/propagator.h"
#include "extras/relaxation/bound.h"
#include "extras/relaxation/primal_dual.h"

namespace mini {

// It is costly, so it has no scope and runs only while it is awake, once for each node.
class Relaxation : public Propagator, private ChangeListener {
 public:
  Relaxation(Engine& engine, const Problem& problem, Program program, Budget& budget);

  void wake();  // at the root
  void sleep();
  void release();  // its memory; it never wakes again

  bool propagate() override;
  void explain(const Inference& inference, Reason& reason) override;

  const Program& program() const { return program_; }
  const vector<double>& values() { return solver_->point().values; }  // by column
  double estimate() const { return estimate_; }                      // the last bound
  double ceiling() const;                                            // the highest cost wanted

 private:
  // The state after a run on the current branch. Inferences refer to theirs by its number.
  struct Snapshot {
    PrimalDual::Point point;
    Time time;
  };

  void onChange(Atom atom, Cause cause) override;
  void improveAtRoot();
  void improve();
  bool prune(int hint);
  bool pruneBlock(const Program::Block& block, const Bound& bound, Int128 gap, int hint);

  Var cost_;  // kNoVar unless the objective is a sum
  Program program_;
  Budget& budget_;
  unique_ptr<PrimalDual> solver_;
  bool awake_ = false;
  vector<Snapshot> snapshots_;
  Index depth_ = 0;  // how many of them belong to this branch
  int lastLevel_ = 0;
  double estimate_ = 0;
};

}  // namespace mini
