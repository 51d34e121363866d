// One sequential run that takes turns among several ways of searching, its arms. They share the
// engine, so also its clauses and bounds. An arm's share of the work follows what it has achieved
// lately. No share falls to zero and cutoffs grow without end, so the search is complete.
#pragma once

#include "extras/strategies/arms.h"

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
    double improving = 0;           // the part of the gap that its recent turns closed from above
    double proving = 0;             // and from below
    double credit = 0;              // its part in the last few solutions
    double work = 0;
    double conflicts = 0;

    double workPerConflict() const { return (work + 1) / (conflicts + 1); }
  };

  void noteProgress(Entry& entry, Range before, double spent) const;
  void giveCredit(const Entry& finder);
  Entry& nextEntry();
  optional<Range> gap() const;
  double shareOf(const Entry& entry) const;
  double freshness() const;
  double yieldOfLearning(const Entry& entry) const;
  double partOfClauses() const;

  Context& context_;
  ArmSettings settings_;
  Toolbox toolbox_;
  vector<Entry> entries_;
  uint64_t turnLength_;
  double lastSolution_ = 0;  // the work done by then
};

}  // namespace mini
