#include "extras/portfolio/part_solver.h"

#include "api/worker.h"
#include "extras/presolve/passes.h"
#include "model/flatten.h"

namespace mini {
namespace {

// A part of a problem is solved as a whole one is, and its effort counts as its owner's.
class PartSolver : public Subsolver {
 public:
  PartSolver(const Options& options, Context& owner, Problem problem, Report report)
      : options_(options), owner_(owner), problem_(std::move(problem)), report_(std::move(report)) {
    problem_.poll = [&owner] { owner.engine.work().poll(); };
    presolve(problem_, options_);
    addCostVariable(problem_);
    worker_.emplace(problem_, engine_, options_, std::bind_front(&PartSolver::pass, this));
    worker_->post();
    owner.engine.work().add(kStepsPerPrimitive * (1 + problem_.primitives.size()));
  }

  bool step() override {
    const Context& own = worker_->context();
    const uint64_t work = engine_.work().total();
    const uint64_t nodes = own.nodes;
    const uint64_t conflicts = own.conflicts;
    if (!own.finished()) worker_->step();
    owner_.engine.work().add(engine_.work().total() - work);
    owner_.nodes += own.nodes - nodes;
    owner_.conflicts += own.conflicts - conflicts;
    return own.finished();
  }

 private:
  static constexpr int kStepsPerPrimitive = 2000;

  void pass(const vector<Index>& indices) {
    report_(mapped(problem_.aliases, [&](Var x) { return engine_.domain(x).value(indices[x]); }));
  }

  Options options_;
  Context& owner_;
  Problem problem_;
  Report report_;
  Engine engine_;
  optional<Worker> worker_;
};

}  // namespace

Decomposer::MakeSolver partSolverFor(Options options, Goal goal) {
  options.goal = goal;
  options.set("decompose", "off");
  options.threads = 1;
  return [options](Context& owner, Problem problem, Subsolver::Report report) {
    return std::make_unique<PartSolver>(options, owner, std::move(problem), std::move(report));
  };
}

}  // namespace mini
