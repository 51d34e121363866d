// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search
// the rest briefly. What is kept is decided, not posted, so nothing is lost to the complete search.
// Each kind of neighbourhood grows when it is searched out and shrinks when it is not, and the
// kinds that find solutions are drawn more often.
#pragma once

#include "extras/local_search/kept_order.h"
#include "extras/local_search/roulette.h"
#include "extras/portfolio/arm.h"
#include "extras/primitives/definitions.h"
#include "extras/tree_search/searcher.h"

namespace mini {

class Lns : public Arm {
 public:
  Lns(Workspace& workspace, const Definitions& definitions);

  bool hasWork() const override { return context_.incumbent.exists(); }
  void step() override;

 private:
  // How the freed variables are chosen. The last two free tasks, if there are any.
  enum Kind : std::uint8_t { kRandom, kWindow, kConnected, kRandomTasks, kTimeWindow, kKinds };

  std::set<Var> neighbourhood(int kind, const vector<Var>& items, size_t size);
  Var neighbourOf(Var x);
  Mac::Outcome freeInputs(int kind, size_t size);
  Mac::Outcome freeTasks(int kind, size_t size);
  optional<Atom> earliestFirst();
  Atom asInBest(Var x) const { return {x, Rel::Eq, context_.incumbent[x]}; }
  template <class T> const T& anyOf(const vector<T>& items) {
    return items[context_.random() % items.size()];
  }

  Workspace& workspace_;
  Context& context_;
  Engine& engine_;
  const Definitions& definitions_;
  vector<Var> starts_;
  KeptOrder* order_ = nullptr;
  vector<Index> putOff_;  // by start: its least index, if its last decision has been refuted
  Searcher searcher_;
  Searcher scheduler_;
  Roulette kinds_;
  vector<double> sizes_;  // by kind
};

}  // namespace mini
