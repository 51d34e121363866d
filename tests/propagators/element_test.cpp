#include <gtest/gtest.h>

#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(Element, IsArcConsistent) {
  const auto element = [](Generator& g) {
    g.declare(5, 4);
    return g.element(5);
  };
  audit({.propagator = "element", .claimed = Consistency::Arc, .constraints = element});
}

TEST(Element, KeepsItsSolutionsWhenAVariableRepeats) {
  const auto element = [](Generator& g) {
    g.declare(4, 4);
    const string items = joined(std::array{g.variable(), g.variable(), g.variable()});
    return tag("element",
               tag("list", items) + tag("index", g.variable()) + tag("value", g.variable()));
  };
  audit({.propagator = "element", .constraints = element});
}

}  // namespace
}  // namespace mini::test
