#include <gtest/gtest.h>

#include "extras/techniques/orders/fast_orders.h"
#include "search/dom_wdeg.h"
#include "search/last_conflict.h"
#include "search/mac.h"
#include "search/simple_orders.h"
#include "search/value_order.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

TEST(Heap, TiesGoToTheSmallerItem) {
  Heap heap(5);
  heap.set(3, 2);
  heap.set(1, 2);
  heap.set(4, 1);
  EXPECT_EQ(heap.top(), 1);
  heap.set(1, Heap::kAbsent);
  EXPECT_EQ(heap.top(), 3);
}

TEST(Dom, FollowsTheDomainsDownAndUp) {
  Bench bench(wrap(array(3, "0..9"), ""));
  Dom order(bench.context);
  EXPECT_EQ(order.select(), 0);
  bench.engine.decide({2, Rel::Le, 3});
  EXPECT_EQ(order.select(), 2);
  order.beforeBacktrack(0);
  bench.engine.backtrack(0);
  EXPECT_EQ(order.select(), 0);
  bench.engine.post({1, Rel::Le, 3});  // at the root, which has no trail
  EXPECT_EQ(order.select(), 1);
}

TEST(DomWdeg, TurnsToTheConstraintThatFailed) {
  Bench bench(wrap(array(4, "0..2"), intension("ne(x[0],x[1])") + intension("ne(x[2],x[3])")));
  DomWdeg order(bench.context);
  EXPECT_EQ(order.select(), 0);
  bench.engine.decide({2, Rel::Eq, 0});
  bench.engine.decide({3, Rel::Eq, 0});
  ASSERT_FALSE(bench.engine.propagate());
  order.onFailure({.culprit = 3});
  order.beforeBacktrack(0);
  bench.engine.backtrack(0);
  EXPECT_EQ(order.select(), 2);
}

TEST(DomWdeg, IgnoresAConstraintWithNoOtherFreeVariable) {
  Bench bench(wrap(array(4, "0..2"), intension("ne(x[0],x[1])") + intension("ne(x[2],x[3])")));
  DomWdeg order(bench.context);
  bench.engine.decide({0, Rel::Eq, 0});
  ASSERT_TRUE(bench.engine.propagate());
  EXPECT_EQ(order.select(), 2);  // although x[1] has the smallest domain
}

TEST(LastConflict, StaysWithAVariableUntilItSucceeds) {
  Bench bench(wrap(array(3, "0..9"), ""));
  LastConflict order(bench.context, makeOrder<Lex>(bench.context), 1);
  order.onFailure({.culprit = 2});
  order.onFailure({.culprit = 1});
  EXPECT_EQ(order.select(), 2);
  order.onSuccess(2);
  EXPECT_EQ(order.select(), 0);
}

TEST(SavingOrder, TriesTheSavedValueFirst) {
  Bench bench(wrap(array(1, "0..9"), ""));
  SavingOrder values(bench.context, ValueRule::Max, Saving::Phase);
  EXPECT_EQ(values.decisionOn(0), (Atom{0, Rel::Eq, 9}));
  bench.engine.decide({0, Rel::Eq, 4});
  values.beforeBacktrack(0);
  bench.engine.backtrack(0);
  EXPECT_EQ(values.decisionOn(0), (Atom{0, Rel::Eq, 4}));
}

TEST(ValueOrder, HalvesAWideDomainThatHasFailed) {
  Bench bench(wrap(array(1, "0..1000"), ""));
  ValueOrder values(bench.context);
  values.onFailure(0);
  EXPECT_EQ(values.decisionOn(0), (Atom{0, Rel::Le, 500}));
}

TEST(FastOrders, ChooseAsThePlainOnesDo) {
  const auto searchWith = [](const string& xml, const OrderFactory& order) {
    Bench bench(xml, {{"preset", "classic"}}, Goal::Count);
    Mac mac(bench.context, order(bench.context), std::make_shared<ValueOrder>(bench.context));
    vector<Atom> decisions;
    mac.search([&] {
      if (bench.engine.level() > 0)
        decisions.push_back(bench.engine.decision(bench.engine.level()));
      return decisions.size() > 300;
    });
    return decisions;
  };
  for (int seed = 0; seed < 60; seed += kStride) {
    const string xml = randomCase(seed, false).xml;
    EXPECT_EQ(searchWith(xml, makeOrder<FastDomWdeg>), searchWith(xml, makeOrder<DomWdeg>)) << xml;
    EXPECT_EQ(searchWith(xml, makeOrder<FastDom>), searchWith(xml, makeOrder<Dom>)) << xml;
    EXPECT_EQ(searchWith(xml, makeOrder<FastLex>), searchWith(xml, makeOrder<Lex>)) << xml;
  }
}

}  // namespace
}  // namespace mini::test
