#pragma once

#include "extras/strategies/toolbox.h"

namespace mini {

// Short runs of MAC, with or without learning, each of which ends at a fixpoint of the root.
class Searcher {
 public:
  Searcher(Toolbox& toolbox, const Recipe& recipe, Guide guide = nullptr);

  void resume();  // after other searchers have had their turn

  // Takes the assumptions as its first decisions, and stops after so many conflicts. Exhausted
  // means that nothing is left under them.
  Mac::Outcome run(Value conflicts, const vector<Atom>& assumptions = {});

  // The same below one level that holds all those of the atoms that are open. That is far cheaper
  // than a fixpoint for each, but rules out learning.
  Mac::Outcome runWithin(const vector<Atom>& atoms, Value conflicts);

  // After an exhausted run with learning: some of the assumptions that cannot all hold.
  const vector<Atom>& core() const { return core_; }

  // Without learning: the work that a whole tree would take, judging by the last few runs.
  double estimate() const { return logEstimate_ == 0 ? HUGE_VAL : std::exp(logEstimate_); }

 private:
  struct Progress {
    double work = 0;
    double explored = 0;  // the part of the tree
  };
  struct Run {
    uint64_t firstWork;
    uint64_t firstConflict;
    Value conflicts;      // that it may have
    Progress checkpoint;  // at its last cutoff
  };

  uint64_t conflictsSoFar() const;
  Value conflictsInRun() const { return static_cast<Value>(conflictsSoFar() - run_.firstConflict); }
  bool isAtCutoff() const;
  bool extend();
  double workLeft(Progress now) const;
  optional<Atom> nextAssumption(const vector<Atom>& assumptions);
  void finish(Mac::Outcome outcome, bool keepNogoods);

  Toolbox& toolbox_;
  Context& context_;
  Engine& engine_;
  bool learns_;
  bool eager_;
  Guide guide_;
  Mac mac_;
  vector<size_t> holding_;  // by level: how many assumptions are known to hold
  vector<Atom> core_;
  Run run_ = {};
  double logEstimate_ = 0;
};

// One way of working on the problem, which shares its time with others.
class Arm {
 public:
  virtual ~Arm() = default;

  // From a fixpoint of the root, works until the toolbox says that the turn is over.
  virtual void takeTurn() = 0;

  // Its own view of how well it suits the problem, as a factor on its share.
  virtual double promise() const { return 1; }
  virtual double estimate() const { return HUGE_VAL; }  // of the work that it needs for a proof
};

}  // namespace mini
