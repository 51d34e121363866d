#pragma once

#include "api/worker.h"
#include "extras/portfolio/workspace.h"

namespace mini {

// A whole solver at work on a part of a problem, or on a simpler question about it. It has the
// options of the whole, but for decomposition, and its effort counts as its owner's.
class Subsolver {
 public:
  // Is given each solution, by variable of its problem. In optimisation, the last is the best.
  using Report = std::function<void(const vector<Value>&)>;

  Subsolver(Workspace& owner, Goal goal, Problem problem, Report report);
  Subsolver(const Subsolver&) = delete;
  Subsolver& operator=(const Subsolver&) = delete;
  ~Subsolver() { budget_.release(bytes_); }

  bool step();  // true when it has finished

 private:
  void pass(const vector<Index>& indices);

  Options options_;
  Context& owner_;
  Budget& budget_;
  double bytes_;
  Problem problem_;
  Report report_;
  Engine engine_;
  optional<Worker> worker_;
};

}  // namespace mini
