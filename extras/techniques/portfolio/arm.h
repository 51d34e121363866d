// All that the portfolio knows of a technique. extras/techniques/techniques.cpp has the list.
#pragma once

#include "extras/techniques/portfolio/workspace.h"

namespace mini {

// One way of working on the problem, which takes turns with others. Only step() has to be written.
class Arm {
 public:
  virtual ~Arm() = default;

  // It begins at a fixpoint of the root, and ends at the root.
  virtual void step() = 0;
  virtual bool hasWork() const { return true; }
  // Its role may change: a specialist gets on its way to a proof, or a search turns out weak.
  virtual bool isSearch(bool planned) const { return planned; }
  // Its last turn made progress that only it can see.
  virtual bool hasComeNearer() const { return false; }
  // It is on a sure way to the answer, and that is not far.
  virtual bool isNearItsEnd() const { return false; }

  // The work of the next step, if that cannot be cut short. The arm saves up its turns for it.
  virtual double price() const { return 0; }
};

// An arm that has not been built yet. An easy problem never needs most.
struct ArmPlan {
  enum class Duty : std::uint8_t {
    Search,       // it has a turn in each round
    Variety,      // they share one turn of each round
    Specialist,   // they share the last turn of each round
    Preparation,  // as a search, but it comes to an end, and each thread needs it
  };

  string name;
  Duty duty = Duty::Specialist;
  std::function<unique_ptr<Arm>(Workspace&)> make;  // it may return null, to decline
  double price = 0;                                 // of making it, in work
  bool seeksFirstSolution = false;  // it leaves once there is one, for others do better from there
};

// The arms that a technique offers for this problem under these switches.
using Technique = vector<ArmPlan> (*)(const Workspace&);

// Those of all the techniques in techniques.cpp.
vector<ArmPlan> planArms(const Workspace& workspace);
vector<ArmPlan> planPreparation(const Workspace& workspace);  // for a search without restarts

}  // namespace mini
