#pragma once

#include <random>

#include "extras/globals/flat/full_problem.h"
#include "extras/techniques/learning/learning.h"
#include "extras/techniques/portfolio/ledger.h"
#include "extras/techniques/portfolio/natural.h"
#include "search/mac.h"

namespace mini {

inline bool isEnumerating(Goal goal) { return goal == Goal::All || goal == Goal::Count; }

// It also hears of what only the techniques do, and may read the trail.
class FullObserver : public Observer, public TrailReader {
 public:
  virtual void onRestart(size_t /*nogoods*/) {}
  virtual void onJump(Var /*deadEnd*/, int /*level*/) {}
  virtual void onLearnt(const vector<Atom>& /*clause*/) {}
};

// What all the techniques on one engine share.
struct Context : SearchState {
  Context(const FullProblem& problem, Engine& engine, Report report)
      : SearchState(problem, engine, std::move(report)), problem(problem), learning(engine),
        hints(problem.variables(), -1) {}

  void decide(Atom atom) override {
    if (nodes >= nodeLimit) throw Interrupted();
    SearchState::decide(atom);
  }

  void watch(const shared_ptr<FullObserver>& watcher) {
    observer = watcher;
    narrator = watcher;
    engine.readers().push_back(watcher.get());
  }

  optional<Atom> advice() const { return guide ? guide() : nullopt; }

  const FullProblem& problem;
  Learning learning;
  shared_ptr<FullObserver> narrator = std::make_shared<FullObserver>();
  vector<Index> hints;                     // by variable: an index worth trying first, or -1
  shared_ptr<const vector<Index>> target;  // see tree_search/target.h; it may be null
  std::mt19937_64 random;
  Guide guide = nullptr;  // such as a user's heuristic
  uint64_t nodeLimit = UINT64_MAX;
  uint64_t restarts = 0;
  uint64_t lastProgress = 0;  // of the portfolio, on the count of work
  int threads = 1;
  bool prefersClauses = false;  // to a propagator that prunes more, but gives longer reasons
  optional<Natural> total;      // of all solutions, if they were counted without being listed
  shared_ptr<TrailReader> cycleCutter;
  shared_ptr<Ledger> ledger = std::make_shared<Ledger>();
};

using OrderFactory = std::function<shared_ptr<VariableOrder>(Context&)>;

template <class Order> shared_ptr<VariableOrder> makeOrder(Context& context) {
  return std::make_shared<Order>(context);
}

}  // namespace mini
