#include <gtest/gtest.h>

#include "propagators/sum.h"
#include "search/mac.h"
#include "search/simple_orders.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

TEST(Store, MakesEachChangeHoweverSmall) {
  Engine engine;
  const Var x = engine.addVariable(0, 1'000'000'000);
  engine.decide({x, Rel::Ge, 1});
  for (Index a = 2; a <= 200'000; ++a) engine.post({x, Rel::Ge, a}, {.source = 0});
  EXPECT_EQ(engine.domain(x).min, 200'000);
}

TEST(Engine, SaysWhenItLeavesACycleShortOfAFixpoint) {
  for (const Value max : {4'000, 1'000'000'000}) {
    Engine engine;
    const Var x = engine.addVariable(0, max);
    const Var y = engine.addVariable(0, max);
    const Var guard = engine.addVariable(0, 1);
    engine.add<Sum>(vector<Term>{{1, x}, {-1, y}}, -1);
    engine.add<Sum>(vector<Term>{{1, y}, {-1, x}, {max, guard}}, max);
    ASSERT_TRUE(engine.propagate());
    engine.decide({guard, Rel::Eq, 1});
    EXPECT_EQ(engine.propagate(), max > 4'000);
    EXPECT_EQ(engine.reachedFixpoint(), max == 4'000);
    EXPECT_LT(engine.now(), 10'000);
    engine.backtrack(0);
    EXPECT_TRUE(engine.reachedFixpoint());
  }
}

// It creeps while x is wide, is never told that x is fixed, and forbids x's least value.
class Sleepy : public Propagator {
 public:
  explicit Sleepy(Engine& engine) : Propagator(engine, "sleepy", {0}) {}

  Event events(int /*slot*/) const override { return kMinRose; }
  bool propagate() override { return domain(0).min >= 1000 || setMin(0, domain(0).min + 1); }
};

TEST(Mac, TakesNoLeafForASolutionBeforeAFixpoint) {
  Bench bench(wrap(array(1, "0..1000000"), ""));
  bench.engine.add<Sleepy>();
  Mac mac(bench.context, makeOrder<Lex>(bench.context),
          std::make_shared<ValueOrder>(bench.context));
  ASSERT_EQ(mac.search([] { return false; }), Mac::Outcome::Solution);
  EXPECT_GE(bench.context.incumbent[0], 1000);
}

TEST(Context, TakesASolutionsCostFromItsValues) {
  Bench bench(wrap(array(2, "0..9"), "", tag("maximize type=\"minimum\"", "add(x[0],3) x[1]")));
  vector<Index> indices = {2, 7, 0};  // the cost variable stands at its least
  bench.context.record(indices);
  EXPECT_EQ(bench.context.incumbent.cost, -5);
}

}  // namespace
}  // namespace mini::test
