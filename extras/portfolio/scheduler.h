// An arm for problems with resources. It finds a first schedule by taking the earliest task first,
// and puts off a task that has failed there until something moves it (Le Pape, Couronné, Vergamini
// and Gosselin, 1994). Its neighbourhoods keep the order of most tasks, not their times (Godard,
// Laborie and Nuijten, ICAPS 2005): each of those waits for the ones whose capacity it took over.
#pragma once

#include "extras/portfolio/kept_order.h"
#include "extras/portfolio/lns.h"

namespace mini {

vector<Var> startsOf(const Problem& problem);  // of the tasks of all resources, each once

// It needs at least three of those.
class Scheduler : public Lns {
 public:
  Scheduler(Toolbox& toolbox, const Recipe& recipe);

 private:
  void step() override;
  Mac::Outcome searchAround(const std::set<Var>& freed) override;
  void chain(const Primitive& resource, const std::set<Var>& freed, vector<KeptOrder::Arc>& arcs);
  optional<Atom> earliestFirst();
  Value bestOf(Var x) const { return engine().domain(x).value(context().incumbent[x]); }

  vector<const Primitive*> resources_;
  KeptOrder& order_;
  vector<Index> putOff_;   // by start: its least index, if its last decision has been refuted
  uint64_t sortedAt_ = 0;  // the number of the solution by whose starts the items are sorted
  bool hasListed_ = false;
};

}  // namespace mini
