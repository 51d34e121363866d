// Branch and bound on the linear relaxation. It branches where the relaxation is undecided, on the
// atom whose two branches have raised the bound the most before (pseudo-costs: Bénichou et al.,
// 1971).
#pragma once

#include "extras/portfolio/arm.h"
#include "extras/relaxation/relaxation.h"
#include "extras/tree_search/searcher.h"

namespace mini {

class RelaxedSearch : public Arm {
 public:
  explicit RelaxedSearch(Workspace& workspace);

  void step() override;
  const Program& program() const { return relaxation_.program(); }
  bool hasWork() const override { return !hasRetired_; }

 private:
  // The mean rise of the bound, for each unit by which a column's value was forced to move.
  struct Gain {
    double total = 0;
    double count = 0;

    void add(double gain) {
      total += gain;
      ++count;
    }
  };
  struct Branching {
    int column = -1;
    Atom atom;      // that sends the column up
    Atom decision;  // that, or its opposite
    double value;   // the column's fractional part
    double score;
    double bound;
    int level;
    bool seen = false;  // the bound after the decision has been noted
  };

  bool settleRoot();
  optional<Atom> decide();
  optional<Atom> choiceOf(const Program::Block& block, int column) const;
  optional<Branching> branchingOn(const Program::Block& block, int column) const;
  void learnFromBranches();
  void note(const Branching& branching, bool up, double bound);
  double scoreOf(int column, double fraction) const;

  Context& context_;
  Engine& engine_;
  Searcher searcher_;
  Relaxation relaxation_;
  vector<std::array<Gain, 2>> gains_;  // by column: down and up
  std::array<Gain, 2> usualGains_ = {{{1, 1}, {1, 1}}};
  vector<Branching> branch_;  // the decisions of this branch
  double rootBound_ = -HUGE_VAL;
  int stalls_ = 0;
  uint64_t runs_ = 0;
  bool hasPruned_ = false;  // at the root
  bool hasRetired_ = false;
};

vector<ArmPlan> relaxedSearches(const Workspace& workspace);

}  // namespace mini
