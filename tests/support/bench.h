#pragma once

#include "extras/techniques/context.h"
#include "extras/techniques/portfolio/arm.h"
#include "extras/techniques/propagators/full_poster.h"
#include "tests/support/audit.h"

namespace mini::test {

// An instance posted to an engine, with a context, for testing one part of the search by hand.
struct Bench {
  explicit Bench(const string& xml, const Switches& switches = {{"preset", "classic"}},
                 Goal goal = Goal::Best)
      : instance(instanceOf(xml)), problem(flattenAll(instance, goal == Goal::Best)),
        options(optionsOf(switches, goal)) {
    context.enumerating = goal != Goal::Best;
    post(context, optionsOf(switches));
    engine.propagate();
    workspace.beginTurn(budget);
  }

  // One turn of so much work.
  void takeTurn(Arm& arm, double steps) {
    budget.renew(steps, HUGE_VAL);
    while (arm.hasWork() && engine.propagate() && !workspace.turnIsOver()) arm.step();
  }

  FullInstance instance;
  FullProblem problem;
  Options options;
  Settings settings{optionsOf({})};
  Engine engine;
  Context context{problem, engine, [](const vector<Value>& /*solution*/) {}};
  Budget budget{engine.work()};
  Workspace workspace{context, settings, options};
};

}  // namespace mini::test
