// Counting and listing must do without symmetry breaking, and so could take for ever to find that
// there is nothing. Until there is a solution, this arm asks a solver that has it whether there is
// any.
#pragma once

#include "extras/portfolio/arm.h"
#include "extras/portfolio/subsolver.h"

namespace mini {

class Scout : public Arm {
 public:
  explicit Scout(Workspace& workspace) : context_(workspace.context()) {
    const auto onSolution = [this](const vector<Value>& /*solution*/) { hasFound_ = true; };
    solver_.emplace(workspace, Goal::Best, statedIn(context_.problem), onSolution);
  }

  bool hasWork() const override { return !hasFound_ && !context_.incumbent.exists(); }

  void step() override {
    if (solver_->step() && !hasFound_) context_.engine.refute(0);
    if (hasFound_) solver_.reset();
  }

 private:
  static Problem statedIn(Problem problem) {
    std::erase_if(problem.primitives, [](const Primitive& p) { return hasRole(p, Role::Implied); });
    for (Primitive& p : problem.primitives) p.role = Role::Stated;
    return problem;
  }

  Context& context_;
  bool hasFound_ = false;
  optional<Subsolver> solver_;
};

}  // namespace mini
