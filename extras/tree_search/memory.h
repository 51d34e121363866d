#pragma once

#include "extras/learning/forgetting.h"
#include "extras/learning/learner.h"
#include "extras/learning/vivification.h"
#include "extras/portfolio/workspace.h"

namespace mini {

class Searcher;

// The learnt clauses and nogoods, which all the tree searches on an engine share.
class Memory {
 public:
  explicit Memory(Workspace& workspace)
      : workspace_(workspace), engine_(workspace.engine()), forgetting_(engine_.clauses()),
        learner_(std::make_shared<Learner>(engine_, std::bind_front(&Workspace::offer, &workspace))) {}

  const shared_ptr<Learner>& learner() const { return learner_; }

  // Notes who searches now. True if that was someone else.
  bool handTo(const Searcher* searcher, bool learns) {
    engine_.clauses().limitGlue(learns ? INT32_MAX : kGlueWithoutLearning);
    forgetting_.allow(workspace_.budget().room());
    return std::exchange(searcher_, searcher) != searcher;
  }

  bool isFull() const { return forgetting_.isDue(); }

  // At the root.
  void tidy() {
    if (!engine_.propagate() || !isFull()) return;
    const uint64_t steps = (engine_.work().total() - lastTidied_) / kWorkPerVivifying;
    vivify(engine_, learner_->analysis(), steps);
    lastTidied_ = engine_.work().total();
    if (engine_.propagate()) forgetting_.reduce();
  }

 private:
  static constexpr int kGlueWithoutLearning = 4;  // MAC profits only from the best learnt clauses
  static constexpr uint64_t kWorkPerVivifying = 7;

  Workspace& workspace_;
  Engine& engine_;
  Forgetting forgetting_;
  shared_ptr<Learner> learner_;
  const Searcher* searcher_ = nullptr;
  uint64_t lastTidied_ = 0;
};

}  // namespace mini
