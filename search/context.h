#pragma once

#include <random>

#include "engine/engine.h"
#include "model/natural.h"
#include "model/problem.h"
#include "search/observer.h"

namespace mini {

// The latest solution. In optimisation it is also the best.
class Incumbent {
 public:
  // Is given each solution, as an index for each variable.
  using Report = std::function<void(const vector<Index>&)>;

  explicit Incumbent(Report report) : report_(std::move(report)) {}

  void replace(vector<Index> indices, Value cost) {
    indices_ = std::move(indices);
    cost_ = cost;
    ++count_;
    report_(indices_);
  }

  // By another solution that is no worse, which is not reported.
  void exchangeFor(vector<Index> indices) { indices_ = std::move(indices); }

  bool exists() const { return count_ > 0; }
  uint64_t count() const { return count_; }
  Value cost() const { return cost_; }
  const vector<Index>& indices() const { return indices_; }
  Index operator[](Var x) const { return indices_[x]; }

 private:
  Report report_;
  vector<Index> indices_;
  uint64_t count_ = 0;
  Value cost_ = 0;
};

// Returns the next decision, or nothing to leave the choice to the usual orders.
using Guide = std::function<optional<Atom>()>;

// What all parts of one search share.
struct Context {
  const Problem& problem;
  Engine& engine;  // the problem has been posted to it
  Observer& observer;
  Incumbent incumbent;
  bool enumerating = false;  // every solution is wanted
  vector<Index> hints;       // by variable: an index worth trying first, or -1
  std::mt19937_64 random;
  Guide guide = nullptr;  // a user's heuristic
  uint64_t nodes = 0;     // decisions
  uint64_t nodeLimit = UINT64_MAX;
  uint64_t conflicts = 0;
  uint64_t restarts = 0;
  int threads = 1;
  optional<Natural> total;  // of all solutions, if they were counted without being listed

  void decide(Atom atom) {
    if (nodes >= nodeLimit) throw Interrupted();
    ++nodes;
    engine.decide(atom);
  }

  // Every solution comes through here, whichever search or thread has found it.
  void record(vector<Index> indices) {
    const Value cost = problem.costOf([&](Var x) { return engine.domain(x).value(indices[x]); });
    if (problem.hasCost() && incumbent.exists() && cost >= incumbent.cost()) return;
    incumbent.replace(std::move(indices), cost);
  }

  // The search can branch on it. The cost is no such variable: it follows from the others.
  bool isFree(Var x) const { return x != problem.cost && !engine.domain(x).fixed(); }

  Atom betterCost() const {
    return engine.atMost(problem.cost, incumbent.cost() - problem.costStep);
  }

  bool finished() const {
    return engine.refuted() || (incumbent.exists() && !problem.hasCost() && !enumerating);
  }
};

// A way of searching. Its owner calls step() until the context is finished.
class Strategy {
 public:
  virtual ~Strategy() = default;
  virtual void step() = 0;
};

}  // namespace mini
