#pragma once

#include "extras/learning/forgetting.h"
#include "extras/learning/learner.h"
#include "extras/learning/vivification.h"
#include "extras/portfolio/workspace.h"

namespace mini {

class Searcher;

// An attachment of the engine. The learnt clauses and nogoods, which all the tree searches on an
// engine share.
class Memory {
 public:
  Memory(Engine& engine, Workspace& workspace)
      : workspace_(workspace), engine_(engine), clauses_(engine.attachment<Clauses>()),
        forgetting_(clauses_), learner_(std::make_shared<Learner>(
                                   engine_, std::bind_front(&Workspace::offer, &workspace))) {}

  const shared_ptr<Learner>& learner() const { return learner_; }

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
    std::erase(engine_.readers(), dynamic_cast<TrailReader*>(&workspace_.context().observer));
    vivify(engine_, steps);  // its decisions are no search, so the observer is not to see them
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
  shared_ptr<Learner> learner_;
  const Searcher* searcher_ = nullptr;
  uint64_t lastTidied_ = 0;
};

}  // namespace mini
