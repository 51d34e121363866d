// The first algorithms of a course know a constraint only as a test on values. So they get the
// constraints as the instance states them, and not flattened.
#pragma once

#include "engine/propagator.h"
#include "model/util.h"

namespace mini {

// It never propagates. It is a propagator so that it has a degree, a weight and a name in a trace.
class Check : public Propagator {
 public:
  using Definition = std::function<bool(const Solution&)>;  // it reads only the values of the scope

  Check(Engine& engine, const vector<Var>& scope, Definition definition)
      : Propagator(engine, "check", scope), definition_(std::move(definition)) {}

  bool propagate() override { return true; }
  Event events(int /*slot*/) const override { return {}; }

  bool holds(const Solution& assignment) const {
    countChecks(1);
    return definition_(assignment);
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
  Definition definition_;
};

}  // namespace mini
