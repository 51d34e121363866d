// Counting and listing must do without symmetry breaking and the relaxation, and so could take for
// ever to find that there is nothing. Until there is a solution, this arm asks a solver that has
// both whether there is any.
#pragma once

#include "extras/portfolio/decomposer.h"

namespace mini {

class Scout : public Arm {
 public:
  Scout(Toolbox& toolbox, const Recipe& recipe, Decomposer::MakeSolver makeSolver)
      : Arm(toolbox, recipe), makeSolver_(std::move(makeSolver)) {}

  bool hasWork() const override { return !hasFound_ && !context().incumbent.exists(); }
  double estimate() const override { return 0; }  // nothing else is as likely to prove it

 private:
  static Problem statedIn(Problem problem) {
    using enum Primitive::Role;
    std::erase_if(problem.primitives, [](const Primitive& p) { return p.role == Implied; });
    for (Primitive& p : problem.primitives)
      if (p.role == Restated) p.role = Stated;
    return problem;
  }

  void step() override {
    const auto onSolution = [this](const vector<Value>& /*solution*/) { hasFound_ = true; };
    if (!solver_) solver_ = makeSolver_(context(), statedIn(context().problem), onSolution);
    if (solver_->step() && !hasFound_) engine().refute(0);
  }

  Decomposer::MakeSolver makeSolver_;
  bool hasFound_ = false;
  unique_ptr<Subsolver> solver_;
};

}  // namespace mini
