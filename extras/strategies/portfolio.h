// One sequential run that takes turns among several ways of searching, its arms. They share the
// engine, so also its clauses and bounds. An arm's share of the work follows what it has achieved
// lately. No share falls to zero and cutoffs grow without end, so the search is complete.
#pragma once

#include "extras/strategies/arms.h"

namespace mini {

class Portfolio : public Strategy {
 public:
  Portfolio(Context& context, ArmSettings settings, int thread = 0);
  ~Portfolio();

  void step() override;  // one turn
  Toolbox& toolbox() { return toolbox_; }

 private:
  struct Entry {
    ArmPlan plan;
    unique_ptr<Arm> arm = nullptr;  // built at its first turn, which an easy problem never reaches
    double clock = 0;               // its work, divided by its share
    double improving = 0;           // the part of the gap that its recent turns closed from above
    double secs = 0, work = 0, confl = 0;
    double proving = 0;  // and from below
  };

  Entry& nextEntry();
  optional<Range> gap() const;
  double shareOf(const Entry& entry) const;

  Context& context_;
  ArmSettings settings_;
  Toolbox toolbox_;
  vector<Entry> entries_;
  uint64_t turnLength_;
};

}  // namespace mini
