#pragma once

#include "extras/techniques/portfolio/worker.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {

// A whole solver at work on a part of a problem, or on a simpler question about it. It has the
// options of the whole, but for decomposition, and its effort counts as its owner's.
class Subsolver {
 public:
  // Is given each solution, by variable of its problem. In optimisation, the last is the best.
  using Report = std::function<void(const vector<Value>&)>;

  Subsolver(Workspace& owner, Goal goal, FullProblem problem, const Report& report)
      : options_(owner.options()), owner_(owner.context()), budget_(owner.budget()),
        bytes_(kBytesPerStep * sizeOf(problem)), problem_(std::move(problem)) {
    budget_.allocate(bytes_);
    options_.goal = goal;
    options_.set("decompose", "off");
    options_.threads = 1;
    problem_.poll = [this] { owner_.engine.work().poll(); };
    presolve(problem_, options_);
    problem_.boundObjective();
    worker_.emplace(problem_, options_, [this, report](const vector<Value>& values) {
      report(problem_.ownPart(values));
    });
    worker_->post();
    budget_.spend(kStepsPerPrimitive * (1 + problem_.primitives.size()));
  }

  Subsolver(const Subsolver&) = delete;
  Subsolver& operator=(const Subsolver&) = delete;
  ~Subsolver() { budget_.release(bytes_); }

  // True when it has finished.
  bool step() {
    Context& own = worker_->context();
    const uint64_t work = own.engine.work().total();
    const uint64_t nodes = own.nodes;
    const uint64_t conflicts = own.conflicts;
    const auto settle = [&] {
      owner_.nodes += own.nodes - nodes;
      owner_.conflicts += own.conflicts - conflicts;
    };
    own.nodeLimit = nodes + (owner_.nodeLimit - owner_.nodes);
    try {
      if (!own.finished()) worker_->step();
    } catch (const Interrupted&) {
      settle();
      throw;
    }
    settle();
    budget_.spend(own.engine.work().total() - work);
    return own.finished();
  }

  bool isProgressing() const {
    return 2 * worker_->context().lastProgress >= worker_->context().engine.work().total();
  }

 private:
  static constexpr int kStepsPerPrimitive = 2000;
  static constexpr double kBytesPerStep = 20;  // of reading the problem

  Options options_;
  Context& owner_;
  Budget& budget_;
  double bytes_;
  FullProblem problem_;
  optional<Worker> worker_;
};

}  // namespace mini
