#pragma once

#include "search/context.h"
#include "tests/support/audit.h"

namespace mini::test {

// An instance posted to an engine, with a context, for testing one part of the search by hand.
struct Bench {
  explicit Bench(const string& xml, const Switches& switches = {{"preset", "classic"}},
                 Goal goal = Goal::Best)
      : instance(instanceOf(xml)), problem(flattenAll(instance, goal == Goal::Best)) {
    context.enumerating = goal != Goal::Best;
    post(problem, engine, switches);
    engine.propagate();
  }

  Instance instance;
  Problem problem;
  Engine engine;
  Observer observer;
  Context context = {.problem = problem,
                     .engine = engine,
                     .observer = observer,
                     .incumbent = Incumbent([](const vector<Index>& /*solution*/) {}),
                     .phases = vector<Index>(problem.variables(), -1)};
};

}  // namespace mini::test
