// The linear relaxation as a reader of the trail. At each node it improves the multipliers,
// starting from the parent's, raises the least cost to their bound, and removes each value whose
// price alone would take the cost past its limit (reduced-cost fixing: Focacci, Lodi and Milano, CP
// 1999). Without an objective it can still prove that there is no solution.
#pragma once

#include "extras/learning/inferrer.h"
#include "extras/relaxation/bound.h"
#include "extras/relaxation/primal_dual.h"

namespace mini {

// It is costly, so it runs only while it is awake, once for each node, when all else is done.
class Relaxation : public Inferrer {
 public:
  Relaxation(Engine& engine, const Problem& problem, Program program, Budget& budget);

  void wake();  // at the root
  void sleep();

  bool atFixpoint() override;
  void rewind(Time /*length*/) override;
  void explain(const Inference& inference, Reason& reason) override;

  const Program& program() const { return program_; }
  const vector<double>& values() const { return solver_.point().values; }  // by column
  double estimate() const { return estimate_; }                            // the last bound
  double ceiling() const;  // the highest cost wanted

 private:
  // The state after a run on the current branch. Inferences refer to theirs by its number.
  struct Snapshot {
    PrimalDual::Point point;
    Time time;
  };

  bool propagate();
  void improveAtRoot();
  void improve();
  bool prune(int hint);
  bool pruneBlock(const Program::Block& block, const Bound& bound, Int128 gap, int hint);

  Var cost_;  // kNoVar unless the objective is a sum
  Program program_;
  Budget& budget_;
  PrimalDual solver_;
  vector<Snapshot> snapshots_;
  Index depth_ = 0;          // how many of them belong to this branch
  optional<int> doneLevel_;  // of the node at which it last ran
  double estimate_ = 0;
};

}  // namespace mini
