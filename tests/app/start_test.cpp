#include <gtest/gtest.h>

#include "tests/support/answers.h"

namespace mini::test {
namespace {

// The costs that are reported, which must end at the optimum.
vector<Value> costsFrom(const string& xml, const StartValues& start, const Options& options) {
  Solver solver(Model::parse(xml), options);
  vector<Value> costs;
  solver.onSolution = [&](const Solution& s) { costs.push_back(s.cost.value_or(0)); };
  solver.startFrom(start);
  const Result result = solver.solve();
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.solutions, costs.size());
  EXPECT_EQ(countDistinct(costs), ssize(costs));
  return costs;
}

// Colourings are symmetric, so presolve rules most of their solutions out.
TEST(Start, NoStartChangesTheOptimum) {
  for (int seed = 0; seed < 150; seed += kStride) {
    Generator g(seed);
    const string xml = seed % 2 == 0 ? g.colouring(6, true) : g.mixed(5, 4, 3, true);
    const FullInstance instance = instanceOf(xml);
    const vector<vector<Value>> all = enumerate(instance);
    if (all.empty() || !instance.objective()) continue;
    const Solution known = {g.any(all)};
    const bool isSpoilt = g.oneIn(3);
    StartValues start;
    for (int x = 0; x < instance.variables(); ++x)
      if (!isSpoilt || g.oneIn(2))
        start.emplace_back(Expr(Op::Variable, {}, x),
                           known.values[x] + (isSpoilt ? g.between(0, 1) : 0));
    Options options = optionsOf({{"preset", g.oneIn(4) ? "classic" : "default"}});
    options.threads = static_cast<int>(g.between(1, 2));
    const vector<Value> costs = costsFrom(xml, start, options);
    ASSERT_FALSE(costs.empty()) << xml;
    EXPECT_EQ(costs.back(), byEnumeration(xml, Goal::Best).optimum) << xml;
    EXPECT_TRUE(isSpoilt || costs.front() == known[instance.objective()->expr]) << xml;
  }
}

TEST(Start, ItTakesASolutionOrSomeValues) {
  Model model;
  const Expr x = model.variable("x", 0, 9);
  const Expr y = model.variable("y", 0, 9);
  model.require(x + y == 9);
  Solver solver(model);
  solver.startFrom({{x, 4}});
  EXPECT_EQ(solver.solve().best.value()[y], 5);
  solver.startFrom(Solution{{7, 2}});
  EXPECT_EQ(solver.solve().best.value()[y], 2);
  solver.startFrom({{x + y, 9}});
  EXPECT_THROW(solver.solve(), Error);
}

}  // namespace
}  // namespace mini::test
