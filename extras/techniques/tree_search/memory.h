#pragma once

#include "extras/techniques/learning/forgetting.h"
#include "extras/techniques/learning/learner.h"
#include "extras/techniques/learning/vivification.h"
#include "extras/techniques/portfolio/limits.h"
#include "extras/techniques/portfolio/workspace.h"
#include "extras/techniques/tree_search/trail_guard.h"

namespace mini {

class Searcher;

// The learnt clauses and nogoods, which all the tree searches on an engine share.
class Memory {
 public:
  explicit Memory(Workspace& workspace)
      : workspace_(workspace), engine_(workspace.engine()),
        clauses_(workspace.context().learning.clauses), forgetting_(clauses_),
        guard_(workspace.context(), bytesLeft(workspace.options())),
        learner_(std::make_shared<Learner>(workspace.context(),
                                           std::bind_front(&Workspace::offer, &workspace))) {}

  static Memory& of(Workspace& workspace) {
    if (!workspace.memory()) workspace.memory() = std::make_shared<Memory>(workspace);
    return *workspace.memory();
  }

  const shared_ptr<Learner>& learner() const { return learner_; }

  TrailGuard& guard() { return guard_; }

  // Notes who searches now. True if that was someone else.
  bool handTo(const Searcher* searcher, bool learns) {
    clauses_.limitGlue(learns ? INT32_MAX : kGlueWithoutLearning);
    forgetting_.allow(workspace_.budget().room());
    return std::exchange(searcher_, searcher) != searcher;
  }

  // At the root. While enumerating they are kept for good, or a solution could be listed again.
  void addNogoods(const vector<vector<Atom>>& nogoods) {
    for (const vector<Atom>& nogood : nogoods) {
      workspace_.offer(nogood);
      clauses_.add(nogood, {workspace_.context().enumerating ? Clauses::kPermanent : kNogoodGlue});
    }
  }

  bool isFull() const { return forgetting_.isDue(); }

  // At the root.
  void tidy() {
    if (!engine_.propagate() || !isFull()) return;
    const uint64_t steps = (engine_.work().total() - lastTidied_) / kWorkPerVivifying;
    const vector<TrailReader*> readers = engine_.readers();
    std::erase(engine_.readers(), workspace_.context().narrator.get());
    vivify(workspace_.context().learning, steps);  // its decisions are no search, to be observed
    engine_.readers() = readers;
    lastTidied_ = engine_.work().total();
    if (engine_.propagate()) forgetting_.reduce();
  }

 private:
  static constexpr int kGlueWithoutLearning = 4;  // MAC profits only from the best learnt clauses
  static constexpr int kNogoodGlue = 3;           // they rank among the good learnt clauses
  static constexpr uint64_t kWorkPerVivifying = 7;

  Workspace& workspace_;
  Engine& engine_;
  Clauses& clauses_;
  Forgetting forgetting_;
  TrailGuard guard_;
  shared_ptr<Learner> learner_;
  const Searcher* searcher_ = nullptr;
  uint64_t lastTidied_ = 0;
};

}  // namespace mini
