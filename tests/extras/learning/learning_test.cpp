#include <gtest/gtest.h>

#include "extras/techniques/learning/forgetting.h"
#include "extras/techniques/learning/learner.h"
#include "extras/techniques/learning/vivification.h"
#include "extras/techniques/orders/activity.h"
#include "search/simple_orders.h"
#include "tests/checking/witnessed_run.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

Atom on(Var x) { return {x, Rel::Eq, 1}; }

TEST(Analysis, JumpsOverADecisionThatPlayedNoPart) {
  Bench bench(wrap(array(4, "0 1"), ""));
  Engine& engine = bench.engine;
  bench.context.learning.clauses.add({!on(0), !on(2), on(3)}, {});
  bench.context.learning.clauses.add({!on(0), !on(2), !on(3)}, {});
  for (const Var x : {0, 1, 2}) engine.decide(on(x));
  ASSERT_FALSE(engine.propagate());
  const Lesson lesson = bench.context.learning.analysis.analyse();
  EXPECT_EQ(lesson.clause, (vector{!on(2), !on(0)}));
  EXPECT_EQ(lesson.backjumpLevel, 1);
  EXPECT_EQ(lesson.glue(), 2);
}

TEST(Forgetting, SparesTheCore) {
  Bench bench(wrap(array(30, "0 1"), ""));
  Clauses& clauses = bench.context.learning.clauses;
  for (Var x = 0; x < 27; ++x) clauses.add({on(x), on(x + 1), on(x + 2)}, {.glue = x < 3 ? 2 : 9});
  Forgetting(clauses).reduce();
  const auto isCore = [&](Clauses::Ref ref) { return clauses.merit(ref).glue == 2; };
  EXPECT_EQ(ranges::count_if(clauses.derived(), isCore), 3);
  EXPECT_LT(clauses.derivedCount(), 27);
}

TEST(Vivification, DropsTheLiteralsThatPropagationDoesNotNeed) {
  Bench bench(wrap(array(5, "0 1"), ""));
  Clauses& clauses = bench.context.learning.clauses;
  clauses.add({on(0), on(1), on(2), on(3), on(4)}, {});  // the last to be numbered is tried first
  clauses.add({on(1), on(4)}, {});
  clauses.add({!on(4), on(2)}, {});
  clauses.add({on(0), on(1), on(2), on(3)}, {.glue = 3});
  vivify(bench.context.learning, UINT32_MAX);
  clauses.compact();
  ASSERT_EQ(clauses.derived().size(), 1);
  EXPECT_EQ(clauses.size(clauses.derived()[0]), 2);
}

TEST(ActivityOrder, PrefersTheVariablesOfTheLatestConflict) {
  Bench bench(wrap(array(3, "0 1"), ""));
  ActivityOrder order(bench.context);
  for (const Var x : {1, 2}) order.onFailure({.culprit = kNoVar, .involved = vector{on(x)}});
  EXPECT_EQ(order.select(), 2);
}

TEST(Learner, NoClauseCutsOffAPlantedSolution) {
  const Options options = optionsOf({{"learn", "on"}, {"annealing", "off"}, {"lagrange", "off"}});
  for (int seed = 0; seed < 21; seed += kStride) {
    Generator g(seed);
    g.declarePlain(36, 6);
    string constraints = g.exclusions(290, 6, true);
    for (int i = 0; i < 6; ++i) constraints += g.plantedConstraint();
    EXPECT_EQ(byWitnessedRun(instanceOf(g.xml(constraints)), g.planted(), options), Answer{1});
  }
}

}  // namespace
}  // namespace mini::test
