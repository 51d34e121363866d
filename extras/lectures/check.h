// The first algorithms of a course know a constraint only as a test on values. So they get the
// constraints as the instance states them, and not flattened.
#pragma once

#include "engine/propagator.h"
#include "model/checker.h"

namespace mini {

// It never propagates. It is a propagator so that it has a degree, a weight and a name in a trace.
class Check : public Propagator {
 public:
  Check(Engine& engine, const vector<Var>& scope, Constraint constraint)
      : Propagator(engine, "check", scope), constraint_(std::move(constraint)) {}

  bool propagate() override { return true; }
  Event events(int /*slot*/) const override { return {}; }

  // It reads only the values of its scope.
  bool holds(const Solution& assignment) const {
    countChecks(1);
    return checker::holds(constraint_, assignment);
  }

  // Removes the values of x that fail the test beside the rest of the assignment.
  bool revise(Var x, Solution& assignment) {
    const int slot = narrow(ranges::find(scope(), x) - scope().begin());
    countRevisions(1);
    return filter(slot, [&](int a) {
      assignment.values[x] = domain(slot).value(a);
      return holds(assignment);
    });
  }

  bool reject() { return fail(); }

 private:
  Constraint constraint_;
};

}  // namespace mini
