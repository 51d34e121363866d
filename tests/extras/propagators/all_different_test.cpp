#include <gtest/gtest.h>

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

TEST(AllDifferent, PacedKeepsItsSolutions) {
  const auto different = [](Generator& g) {
    for (int i = 0; i < 5; ++i) g.declarePlain(1, g.between(2, 5));
    return g.allDifferent(g.between(3, 5));
  };
  audit({.propagator = "alldiff-matching", .constraints = different});
}

TEST(AllDifferent, OnWideDomainsFindsHallIntervals) {
  const auto different = [](Generator& g) {
    g.declare(2, 5);
    g.declarePlain(2, g.between(2, 5));
    g.declarePlain(1, 2, 100'000);
    return g.allDifferent(5);
  };
  audit({.propagator = "alldiff-bounds",
         .constraints = different,
         .switches = {{"alldiff", "matching"}}});

  const string variables = array(3, "0..2") + R"(<var id="y"> 0..1000000000 </var>)";
  const Bench bench(wrap(variables, tag("allDifferent", "x[] y")), {});
  EXPECT_EQ(bench.engine.domain(3).min, 3);
}

}  // namespace
}  // namespace mini::test
