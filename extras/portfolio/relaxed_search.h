// Branch and bound on the linear relaxation. It branches where the relaxation is undecided, on the
// atom whose two branches have raised the bound the most before (pseudo-costs: Bénichou et al.,
// 1971). Between runs it searches the neighbourhood in which the relaxation and the best solution
// disagree (RINS: Danna, Rothberg and Le Pape, 2005).
#pragma once

#include "extras/portfolio/arm.h"
#include "extras/relaxation/relaxation.h"

namespace mini {

class RelaxedSearch : public Arm {
 public:
  RelaxedSearch(Toolbox& toolbox, const Recipe& recipe);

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

  void step() override;
  bool settleRoot();
  void searchNeighbourhood();
  optional<Atom> decide();
  optional<Atom> choiceOf(const Program::Block& block, int column) const;
  optional<Branching> branchingOn(const Program::Block& block, int column) const;
  void learnFromBranches();
  void note(const Branching& branching, bool up, double bound);
  double scoreOf(int column, double fraction) const;

  Relaxation& relaxation_;
  vector<std::array<Gain, 2>> gains_;  // by column: down and up
  std::array<Gain, 2> usualGains_ = {{{1, 1}, {1, 1}}};
  vector<Branching> branch_;  // the decisions of this branch
  double rootBound_ = -HUGE_VAL;
  int stalls_ = 0;
  double freedom_ = 0.1;  // the part of the agreeing variables that a neighbourhood frees too
  uint64_t treeWork_ = 0;
  uint64_t neighbourhoodWork_ = 0;
};

}  // namespace mini
