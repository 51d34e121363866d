#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

// The latest solution. In optimisation it is also the best.
struct Incumbent {
  vector<Index> indices;  // by variable
  Value cost = 0;
  uint64_t count = 0;  // of the solutions so far

  bool exists() const { return count > 0; }
  Index operator[](Var x) const { return indices[x]; }
};

// Is told what the search does, and must not change it. This one ignores everything. Decisions,
// refutations and removals are on the trail.
class Observer {
 public:
  virtual ~Observer() = default;

  virtual void onFailure() {}  // the engine's conflict() says which
  virtual void onSolution() {}
  virtual void onLastConflict(Var /*chosen*/) {}
};

// What all parts of one search share.
struct SearchState {
  using Report = std::function<void(const vector<Value>&)>;  // a value for each variable

  SearchState(const Space& space, Engine& engine, Report report)
      : space(space), engine(engine), report(std::move(report)) {}
  virtual ~SearchState() = default;

  virtual void decide(Atom atom) {
    ++nodes;
    engine.decide(atom);
  }

  void countFailure() {
    ++conflicts;
    observer->onFailure();
  }

  // A search ends with a conflict at the root, unless it has only run out of branches.
  void countLastFailure() {
    if (engine.refuted() && engine.conflict().cause.source != Cause::kFact) countFailure();
  }

  // Every solution comes through here.
  void record(vector<Index> indices) {
    vector<Value> values(indices.size());
    for (Var x = 0; x < ssize(values); ++x) values[x] = engine.domain(x).value(indices[x]);
    const Value cost = space.costOf(values);
    if (space.hasCost() && incumbent.exists() && cost >= incumbent.cost) return;
    incumbent = {std::move(indices), cost, incumbent.count + 1};
    report(values);
  }

  // The search can branch on it. The cost is no such variable: it follows from the others.
  bool isFree(Var x) const { return x != space.cost && !engine.domain(x).fixed(); }

  Atom betterCost() const { return engine.atMost(space.cost, incumbent.cost - space.costStep); }

  bool finished() const {
    return engine.refuted() || (incumbent.exists() && !space.hasCost() && !enumerating);
  }

  const Space& space;
  Engine& engine;  // the problem has been posted to it
  Report report;   // is given each solution
  shared_ptr<Observer> observer = std::make_shared<Observer>();
  bool enumerating = false;  // every solution is wanted
  Incumbent incumbent;
  uint64_t nodes = 0;  // decisions
  uint64_t conflicts = 0;
};

}  // namespace mini
