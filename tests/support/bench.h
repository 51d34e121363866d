#pragma once

#include "extras/portfolio/arm.h"
#include "search/context.h"
#include "tests/support/audit.h"

namespace mini::test {

// An instance posted to an engine, with a context, for testing one part of the search by hand.
struct Bench {
  explicit Bench(const string& xml, const Switches& switches = {{"preset", "classic"}},
                 Goal goal = Goal::Best)
      : instance(instanceOf(xml)), problem(flattenAll(instance, goal == Goal::Best)),
        options(optionsOf(switches, goal)) {
    context.enumerating = goal != Goal::Best;
    post(problem, engine, switches);
    engine.propagate();
    workspace.beginTurn(budget);
  }

  // One turn of so much work.
  void takeTurn(Arm& arm, double steps) {
    budget.renew(steps, HUGE_VAL);
    while (arm.hasWork() && engine.propagate() && !workspace.turnIsOver()) arm.step();
  }

  Instance instance;
  Problem problem;
  Options options;
  Settings settings{optionsOf({})};
  Engine engine;
  Observer observer;
  Context context = {.problem = problem,
                     .engine = engine,
                     .observer = observer,
                     .incumbent = Incumbent([](const vector<Index>& /*solution*/) {}),
                     .hints = vector<Index>(problem.variables(), -1)};
  Budget budget{engine.work()};
  Workspace workspace{context, settings, options};
};

}  // namespace mini::test
