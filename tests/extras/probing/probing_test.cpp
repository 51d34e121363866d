#include <gtest/gtest.h>

#include "extras/probing/prober.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

void probeToTheEnd(Bench& bench) {
  Prober prober(bench.context);
  bench.takeTurn(prober, HUGE_VAL);
}

TEST(Prober, RemovesTheValuesThatPropagationRefutes) {
  const string pair = intension("le(x[1],1)") + intension("le(x[2],1)") +
                      intension("ne(x[1],x[2])");
  Bench bench(
      wrap(array(3, "0..2"), pair + intension("ne(x[0],x[1])") + intension("ne(x[0],x[2])")));
  EXPECT_EQ(bench.engine.domain(0).size, 3);
  probeToTheEnd(bench);
  EXPECT_EQ(bench.engine.domain(0).lo, 2);
  EXPECT_EQ(bench.engine.domain(1).size, 2);
}

TEST(Prober, ShavesAWideDomainAtBothEnds) {
  const string larger = intension("ge(x[0],x[1])") + intension("eq(add(x[0],x[1]),1000)");
  Bench bench(wrap(array(2, "0..1000"), larger));
  EXPECT_LT(bench.engine.domain(0).lo, 500);
  probeToTheEnd(bench);
  EXPECT_EQ(bench.engine.domain(0).lo, 500);
  EXPECT_EQ(bench.engine.domain(1).hi, 500);
  EXPECT_EQ(bench.engine.domain(0).hi, 1000);
}

}  // namespace
}  // namespace mini::test
