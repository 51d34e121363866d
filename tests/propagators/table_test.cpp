#include <gtest/gtest.h>

#include "tests/support/audit.h"

namespace mini::test {
namespace {

string anyTable(Generator& g) {
  const Value arity = g.between(2, 4);
  g.declare(arity, arity == 4 ? 4 : 6);
  return g.table(arity, true);
}

// Its domains take more than one word.
string wideBinaryTable(Generator& g) {
  g.declarePlain(1, 70);
  g.declarePlain(1, g.oneIn(4) ? 66 : 5);
  string tuples;
  for (int i = 0; i < 150; ++i)
    tuples += cat("(", g.between(0, 69), ",", g.between(0, g.oneIn(2) ? 4 : 65), ")");
  return tag("extension", tag("list", Generator::list(g.scope(2))) + tag("supports", tuples));
}

TEST(Tables, AllAlgorithmsReachArcConsistencyAndSoVisitTheSameNodes) {
  for (const auto& table : {anyTable, wideBinaryTable}) {
    const auto nodesWith = [&](const string& propagator, const string& choice) {
      return audit({.propagator = propagator,
                    .claimed = Consistency::Arc,
                    .constraints = table,
                    .switches = {{"table", choice}},
                    .seeds = table == anyTable ? 150 : 15});
    };
    const size_t nodes = nodesWith("ac3rm", "ac3rm");
    for (const char* name : {"ac3", "ac2001", "str1", "str2"})
      EXPECT_EQ(nodesWith(name, name), nodes);
    EXPECT_EQ(nodesWith("compact-table", "ct"), nodes);
    EXPECT_EQ(nodesWith("ac3bit", "auto"), nodes);
  }
}

}  // namespace
}  // namespace mini::test
