// Singleton consistency at the root (Debruyne and Bessière, 1997): a value goes if propagation
// alone refutes it. A wide domain is shaved at its ends instead (Martin and Shmoys, 1996). A round
// costs a propagation for each value. After one that removes nothing, it waits for a better cost.
#pragma once

#include "extras/portfolio/arm.h"

namespace mini {

class Prober : public Arm {
 public:
  explicit Prober(Context& context) : context_(context), engine_(context.engine) {}

  bool hasWork() const override {
    return idle_ < context_.problem.variables() || solutions_ < context_.incumbent.count();
  }

 private:
  static constexpr Index kLargestProbed = 64;

  void step() override {
    if (solutions_ < context_.incumbent.count()) idle_ = 0;
    solutions_ = context_.incumbent.count();
    const Domain& d = engine_.domain(x_);
    next_ = std::max(next_, d.lo);
    if (d.size > kLargestProbed) {
      shave();
    } else if (next_ <= d.hi) {
      refutes({x_, Rel::Eq, next_});
      ++next_;
      return;
    }
    x_ = (x_ + 1) % context_.problem.variables();
    next_ = 0;
    ++idle_;
  }

  void shave() {
    const Domain& d = engine_.domain(x_);
    for (Index step = 1; refutes({x_, Rel::Le, d.lo + step - 1});) step *= 2;
    for (Index step = 1; refutes({x_, Rel::Ge, d.hi - step + 1});) step *= 2;
  }

  bool refutes(Atom atom) {
    engine_.work().add(1);
    if (!engine_.isOpen(atom) || engine_.refuted()) return false;
    engine_.decide(atom);
    const bool fails = !engine_.propagate();
    engine_.backtrack(0);
    if (!fails) return false;
    idle_ = 0;
    return engine_.post(!atom) && engine_.propagate();
  }

  Context& context_;
  Engine& engine_;
  Var x_ = 0;
  Index next_ = 0;
  int idle_ = 0;  // variables since the last removal
  uint64_t solutions_ = 0;
};

inline vector<ArmPlan> probing(const Workspace& workspace) {
  if (!workspace.isOn("probing") || !workspace.problem().hasCost()) return {};
  const auto make = [](Workspace& own) { return std::make_unique<Prober>(own.context()); };
  return {{.name = "probing", .make = make}};
}

}  // namespace mini
