// One sequential run in which several arms take turns on one engine, and so share its clauses and
// bounds. In each round, every search has a turn, then the next one of those for variety, and then
// the next specialist. Whoever makes progress goes again, up to eight times in a row, and whoever
// found the best solution counts as a search. record.h gives extra turns to those who earn them.
//
// Turns are measured in work. An arm that overdraws one pays that back from its next ones, which
// does not end its run of progress, and an arm with a costly step ahead saves them up. So no
// specialist is set up before the searches have done several times that much.
#pragma once

#include "extras/techniques/portfolio/arm.h"
#include "extras/techniques/portfolio/record.h"

namespace mini {

class Portfolio {
 public:
  // The workspace must outlive it.
  Portfolio(Workspace& workspace, const vector<ArmPlan>& plans);

  void step();     // one turn
  void prepare();  // takes the arms for preparation to their end
  bool hasWork() const;

 private:
  struct Constituent {
    ArmPlan plan;
    Budget budget;
    unique_ptr<Arm> arm = nullptr;
    double balance = 0;  // the work that it has been granted, less what it has done
    bool hasLeft = false;
    Record record = {};

    bool hasWork() const { return !hasLeft && (!arm || arm->hasWork()); }
    double price() const { return arm ? arm->price() : plan.price; }
    bool isSpecialist() const {
      const bool planned = plan.duty != ArmPlan::Duty::Specialist;
      return !(arm ? arm->isSearch(planned) : planned);
    }
    void leave();
  };

  struct Slot {
    Constituent* constituent;
    double turns;  // that it takes at once
  };

  bool judgeTurn(Constituent& constituent, double length);
  void planRound();
  void hurryFinishers();
  void dismissIfShortOfMemory();
  void takeTurn(Constituent& constituent, double length);
  void work(Constituent& constituent);
  Range costs() const;

  Workspace& workspace_;
  std::deque<Constituent> constituents_;
  std::deque<Slot> round_;               // its remaining turns
  int repeats_ = 0;                      // of the present turn
  const Constituent* leader_ = nullptr;  // it found the best solution
  double lastGain_ = 0;                  // when the gap last shrank, on the count of work
  size_t rounds_ = 0;
  double bytesLeft_ = 0;  // to ask the system is slow, so that is done once in a round
};

}  // namespace mini
