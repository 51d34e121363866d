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

}  // namespace
}  // namespace mini::test
