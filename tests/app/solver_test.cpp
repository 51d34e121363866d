#include <gtest/gtest.h>

#include "tests/support/answers.h"

namespace mini::test {
namespace {

TEST(Switches, EveryPairGivesTheSameAnswer) {
  const vector<Switches> pairs = allPairs();
  for (std::uint32_t seed = 0; seed < 2 * pairs.size(); seed += kStride * kStride) {
    const Case c = randomCase(seed, seed % 2 == 0);
    const Switches& switches = pairs[seed / 2];
    ASSERT_EQ(bySolver(c.xml, optionsOf(switches, c.goal, seed)), c.expected)
        << describe(switches) << "\n"
        << c.xml;
  }
}

TEST(Solver, ASeedFixesTheRun) {
  const auto nodes = [](std::uint32_t seed) {
    const Options options = optionsOf({{"val", "random"}}, Goal::Count, seed);
    return Solver(Model::parse(queens(8)), options).solve().nodes;
  };
  EXPECT_EQ(nodes(1), nodes(1));
  EXPECT_GT(countDistinct(std::array{nodes(1), nodes(2), nodes(3)}), 1);
}

TEST(Solver, ListsEachSolutionOnce) {
  Solver solver(Model::parse(queens(8)), optionsOf({}, Goal::All));
  vector<vector<Value>> solutions;
  solver.onSolution = [&](const Solution& solution) { solutions.push_back(solution.values); };
  solver.solve();
  EXPECT_EQ(solutions.size(), 92);
  EXPECT_EQ(countDistinct(solutions), 92);
}

void expectMinimalClash(const FullInstance& instance, const vector<int>& clash) {
  EXPECT_TRUE(enumerate(instance, clash).empty());
  for (const int dropped : clash) {
    vector<int> rest = clash;
    std::erase(rest, dropped);
    EXPECT_FALSE(enumerate(instance, rest).empty());
  }
}

TEST(Why, TheClashIsUnsatisfiableAndMinimal) {
  const auto numberIn = [](const string& line) {
    return std::stoi(line.substr(1)) - 1;
  };  // "#3 ..."
  int clashes = 0;
  for (int seed = 0; seed < 60; seed += kStride) {
    Generator g(seed);
    g.declare(5, 4);
    string constraints;
    for (int i = 0; i < 8; ++i) constraints += g.constraint();
    const Result result = solve(g.xml(constraints), {}, Goal::Why);
    ASSERT_EQ(result.clash.empty(), result.status == Status::Satisfiable);
    if (!result.clash.empty())
      expectMinimalClash(instanceOf(g.xml(constraints)), mapped(result.clash, numberIn));
    if (result.clash.size() > 1) ++clashes;
  }
  EXPECT_GT(clashes, 10 / kStride / kStride);
}

}  // namespace
}  // namespace mini::test
