// One sequential run that takes turns among several ways of searching, its arms. They share the
// engine, so also its clauses and bounds. One rule divides the work. Each arm has a share; that of
// a finder of solutions fades with the age of the last one, and grows with the distance to a proof.
// A bonus goes to the finders of the latest solutions and to the arm that looks nearest to a proof.
// No share falls to zero and cutoffs grow without end, so the search is complete.
#pragma once

#include "extras/portfolio/arms.h"

namespace mini {

class Portfolio : public Strategy {
 public:
  Portfolio(Context& context, ArmSettings settings, int thread = 0);

  void step() override;  // one turn
  Toolbox& toolbox() { return toolbox_; }

 private:
  struct Entry {
    ArmPlan plan;
    unique_ptr<Arm> arm = nullptr;  // built at its first turn, which an easy problem never reaches
    double clock = 0;               // its work, divided by its share
    double work = 0;
    double credit = 0;  // its part in the last few solutions
    double pace = 0;    // how far its last few turns raised the bound, for each unit of work
  };

  Entry& nextEntry();
  void holdBackProvers(double turn);
  Value leastCost() const;
  void giveCredit(const Entry& finder);
  double workToProve(const Entry& entry) const;
  double shareOf(const Entry& entry) const;

  Context& context_;
  ArmSettings settings_;
  Toolbox toolbox_;
  vector<Entry> entries_;
  uint64_t turnLength_;
  double lastSolution_ = 0;  // the work done by then
};

}  // namespace mini
