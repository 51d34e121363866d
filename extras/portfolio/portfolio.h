// One sequential run in which several arms take turns on one engine, and so share its clauses and
// bounds. The rule: in each round, every complete search has a turn, and then the next specialist.
// Whoever improves the solution or the bound goes again.
//
// Turns are equal, in work. An arm that overdraws one pays that back from its next ones, and an arm
// with a costly step ahead saves them up. So with k searches, each has about 1 / (k + 1) of the
// work, and no specialist is set up before the searches have done several times that much.
#pragma once

#include <deque>

#include "extras/portfolio/arm.h"

namespace mini {

class Portfolio : public Strategy {
 public:
  // The workspace must outlive it.
  Portfolio(Workspace& workspace, const vector<ArmPlan>& plans);

  void step() override;  // one turn
  void prepare();        // takes the arms for preparation to their end
  bool hasWork() const;

 private:
  struct Seat {
    ArmPlan plan;
    Budget budget;
    unique_ptr<Arm> arm = nullptr;
    double balance = 0;  // the work that it has been granted, less what it has done
    bool hasLeft = false;

    bool hasWork() const { return !hasLeft && (!arm || arm->hasWork()); }
    void leave();
  };

  Seat& nextSeat();
  void takeTurn(Seat& seat, double length);
  void work(Seat& seat);
  pair<uint64_t, Value> progress() const;

  Workspace& workspace_;
  std::deque<Seat> searches_;
  std::deque<Seat> specialists_;
  size_t nextSearch_ = 0;
  size_t nextSpecialist_ = 0;
  Seat* improver_ = nullptr;  // of the last turn
  double improvedAt_ = 0;
  bool again_ = false;
  int sinceSpecialist_ = 0;
};

}  // namespace mini
