#include <gtest/gtest.h>

#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(AllDifferent, ByValueKeepsItsSolutions) {
  const auto different = [](Generator& g) {
    g.declare(5, 5);
    return g.allDifferent(g.between(3, 5));
  };
  audit({.propagator = "alldiff-value",
         .constraints = different,
         .switches = {{"alldiff", "value"}}});
}

}  // namespace
}  // namespace mini::test
