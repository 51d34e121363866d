#include "extras/app/gate.h"

#include <gtest/gtest.h>

#include "extras/app/mini_extend.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

TEST(Gate, PublishesOnlySolutionsThatImprove) {
  const FullInstance instance = instanceOf(
      wrap(array(2, "0..9"), intension("ne(x[0],x[1])"), tag("maximize", "add(x[0],x[1])")));
  vector<Value> costs;
  Gate gate(instance, Goal::Best, [&](const Solution& s) { costs.push_back(s.cost.value()); });
  EXPECT_TRUE(gate.offer({9, 9}));
  EXPECT_TRUE(gate.offer({10, 9}));
  for (const vector<Value>& values : {vector<Value>{1, 2}, {0, 1}, {2, 1}, {5, 4}, {3, 4}})
    EXPECT_FALSE(gate.offer(values));
  EXPECT_EQ(costs, (vector<Value>{3, 9}));
  EXPECT_EQ(gate.best()->values, (vector<Value>{5, 4}));
}

TEST(Narrow, RefusesWhatDoesNotFit) {
  EXPECT_EQ(narrow(Value{INT32_MIN}), INT32_MIN);
  EXPECT_THROW(narrow(Value{INT32_MAX} + 1), std::logic_error);
  Table table(1, true);
  EXPECT_THROW(table.add(vector<Value>{4'000'000'000}), std::logic_error);
}

template <int kSign> class SignedOrder : public ScoredOrder {
 public:
  explicit SignedOrder(Context& context) : ScoredOrder(context) {}

 private:
  double score(Var x) const override { return kSign == 0 ? std::nan("") : kSign * sizeOf(x); }
};

// It always chooses the same, whether that is free, fixed or no variable at all.
template <Var kChoice> class StubbornOrder : public VariableOrder {
 public:
  explicit StubbornOrder(Context& /*context*/) {}
  Var select() override { return kChoice; }
};

uint64_t countWith(const OrderFactory& order) {
  Solver solver(Model::parse(wrap(array(2, "0..3"), intension("le(x[0],x[1])"))),
                optionsOf({{"preset", "classic"}}, Goal::Count));
  solver.use({.variableOrder = order});
  return solver.solve().solutions;
}

TEST(Heuristics, CannotChangeACount) {
  for (const OrderFactory order :
       {makeOrder<SignedOrder<-1>>, makeOrder<SignedOrder<1>>, makeOrder<StubbornOrder<kNoVar>>,
        makeOrder<StubbornOrder<0>>, makeOrder<StubbornOrder<99>>})
    EXPECT_EQ(countWith(order), 10);
}

TEST(Heuristics, AScoreOfNanIsAnErrorThatNamesTheClass) {
  try {
    countWith(makeOrder<SignedOrder<0>>);
    FAIL();
  } catch (const Error& error) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "SignedOrder<0> scores NaN", error.what());
  }
}

}  // namespace
}  // namespace mini::test
