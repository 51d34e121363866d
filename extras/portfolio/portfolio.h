// One sequential run in which several arms take turns on one engine, and so share its clauses and
// bounds. The rule: in each round, every search has a turn, and then the next specialist.
// Whoever makes progress goes again, up to eight times in a row, and whoever found the best
// solution counts as a search.
//
// Turns are equal, in work. An arm that overdraws one pays that back from its next ones, which does
// not end its run of progress, and an arm with a costly step ahead saves them up. So with k
// searches, each has about 1 / (k + 1) of the work, and no specialist is set up before the searches
// have done several times that much.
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
    bool isSpecialist() const {
      const bool planned = plan.role != ArmPlan::Role::Specialist;
      return !(arm ? arm->isSearch(planned) : planned);
    }
    void leave();
  };

  void planRound();
  void takeTurn(Seat& seat, double length);
  void work(Seat& seat);
  Range costs() const;

  Workspace& workspace_;
  std::deque<Seat> seats_;
  std::deque<Seat*> round_;       // its remaining turns
  int repeats_ = 0;               // of the present turn
  const Seat* leader_ = nullptr;  // it found the best solution
  size_t nextSpecialist_ = 0;
  double bytesLeft_ = 0;  // to ask the system is slow, so that is done once in a round
};

}  // namespace mini
