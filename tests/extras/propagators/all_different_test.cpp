#include <gtest/gtest.h>

#include "extras/techniques/learning/reasons.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

TEST(AllDifferent, ByMatchingIsArcConsistent) {
  for (const Value step : {1, 40}) {
    const auto different = [=](Generator& g) {
      g.declare(5, 5, step);
      return g.allDifferent(g.between(3, 5));
    };
    audit({.propagator = "alldiff-matching",
           .claimed = Consistency::Arc,
           .constraints = different,
           .switches = {{"alldiff", "matching"}}});
  }
}

TEST(AllDifferent, TheReasonOfAHallSetDoesNotGrowWithTheDomains) {
  Bench bench(wrap(array(3, "0..999"), tag("allDifferent", "x[]")), {{"alldiff", "matching"}});
  Reasons& reasons = bench.context.learning.reasons;
  for (const Var x : {0, 1, 2}) bench.context.decide(bench.engine.atMost(x, 1));
  ASSERT_FALSE(bench.engine.propagate());
  EXPECT_EQ(reasons.explainConflict().size(), 6);
}

TEST(AllDifferent, PacedKeepsItsSolutions) {
  const auto different = [](Generator& g) {
    for (int i = 0; i < 5; ++i) g.declarePlain(1, g.between(2, 5));
    return g.allDifferent(g.between(3, 5));
  };
  audit({.propagator = "alldiff-matching", .constraints = different});
}

}  // namespace
}  // namespace mini::test
