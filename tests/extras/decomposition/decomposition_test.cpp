#include <gtest/gtest.h>

#include "extras/techniques/decomposition/decomposer.h"
#include "extras/techniques/decomposition/network.h"
#include "extras/techniques/portfolio/natural.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

string grid(int rows, int columns, int colours) {
  string edges;
  for (int cell = 0; cell < rows * columns; ++cell) {
    if (cell % columns > 0) edges += intension(cat("ne(x[", cell - 1, "],x[", cell, "])"));
    if (cell >= columns) edges += intension(cat("ne(x[", cell - columns, "],x[", cell, "])"));
  }
  return wrap(array(rows * columns, cat("1..", colours)), edges);
}

TEST(Tree, HasTheWidthOfAPathAStripAndAClique) {
  EXPECT_EQ(widthOf(flattenAll(instanceOf(grid(1, 30, 3)))), 1);
  EXPECT_EQ(widthOf(flattenAll(instanceOf(grid(6, 40, 3)))), 6);
  EXPECT_EQ(widthOf(flattenAll(instanceOf(queens(9)))), 8);
  EXPECT_EQ(widthOf(flattenAll(instanceOf(wrap(array(200, "0..300"), tag("allDifferent", "x[]"))))),
            199);
}

TEST(Network, HasEachFreeVariableOfTheInstance) {
  Bench bench(wrap(array(4, "0 1 5 6"), intension("lt(x[0],x[1])") + intension("eq(x[2],5)")));
  const Network network(bench.problem, domainsAtRoot(bench.context), bench.budget);
  EXPECT_EQ(network.domain(1).values(), (vector<Value>{1, 5, 6}));
  EXPECT_EQ(network.members(), (vector{0, 1, 3}));
}

TEST(Decomposition, AloneGivesEachAnswer) {
  int finished = 0;
  for (int seed = 0; seed < 400; seed += kStride) {
    const Case c = randomCase(seed, seed % 2 == 1);
    ASSERT_EQ(byArm(c.xml, c.goal, "decomposition", &finished), c.expected) << c.xml;
  }
  EXPECT_GT(finished, 200 / kStride);
}

TEST(Decomposition, ItsStepsAreProgressOnceTheEndIsWithinReach) {
  Bench bench(grid(8, 40, 4), {});
  const unique_ptr<Arm> arm = decomposition(bench.workspace).front().make(bench.workspace);
  while (!arm->isSearch(false)) arm->step();
  EXPECT_FALSE(arm->isNearItsEnd());
  bench.engine.work().add(1'000'000'000);
  EXPECT_TRUE(arm->isNearItsEnd());
}

// A path of n vertices has 3 * 2^(n - 1) colourings.
TEST(Decomposition, CountsPastAnyCounter) {
  const Result small = solve(grid(1, 60, 3), {}, Goal::Count);
  EXPECT_EQ(small.solutions, 3 * (uint64_t{1} << 59));
  EXPECT_FALSE(small.solutionsOverflow);
  const Result large = solve(grid(1, 101, 3), {}, Goal::Count);
  EXPECT_EQ(large.exactSolutions, "3802951800684688204490109616128");
  EXPECT_EQ(large.solutions, UINT64_MAX);
  EXPECT_TRUE(large.solutionsOverflow && large.complete && large.best);
}

// Boards of nine queens, each far too wide for a table. With `linked`, each shares a queen with the
// next.
Model boards(int count, bool linked) {
  constexpr int kSize = 9;
  Model model;
  vector<Expr> queens;
  Expr cost = 0;
  for (int board = 0; board < count; ++board) {
    queens = linked && board > 0 ? vector{queens.back()} : vector<Expr>();
    while (queens.size() < kSize)
      queens.push_back(model.variable(cat("q", board, "_", queens.size()), 0, kSize - 1));
    model.allDifferent(queens);
    for (int i = 0; i < kSize; ++i) {
      cost = cost + (i * i % 7) * queens[i];
      for (int j = 0; j < i; ++j) model.require(Expr::of(Op::Dist, queens[i], queens[j]) != i - j);
    }
  }
  model.minimize(cost);
  return model;
}

TEST(Decomposition, SearchesLargePartsApart) {
  const Value one = Solver(boards(1, false)).solve().bound.value();
  const Result best = Solver(boards(12 / kStride + 1, false)).solve();
  EXPECT_EQ(best.bound, (12 / kStride + 1) * one);
  const Result count = Solver(boards(4, false), optionsOf({}, Goal::Count)).solve();
  EXPECT_EQ(count.solutions, uint64_t{352} * 352 * 352 * 352);
}

TEST(Decomposition, RemembersTheResultOfEachSeparator) {
  const Options listing = optionsOf({{"decompose", "off"}}, Goal::All);
  vector<vector<uint64_t>> ways(9, vector<uint64_t>(9));  // by first and last queen
  Solver one(boards(1, true), listing);
  one.onSolution = [&](const Solution& s) { ++ways[s.values.front()][s.values.back()]; };
  one.solve();
  vector<uint64_t> ending(9, 1);
  for (int board = 0; board < 4; ++board) {
    vector<uint64_t> next(9);
    for (int first = 0; first < 9; ++first)
      for (int last = 0; last < 9; ++last) next[last] += ending[first] * ways[first][last];
    ending = next;
  }
  const Result result = Solver(boards(4, true), optionsOf({}, Goal::Count)).solve();
  EXPECT_EQ(result.solutions, std::accumulate(ending.begin(), ending.end(), uint64_t{0}));
}

TEST(Natural, AddsMultipliesAndPrints) {
  Natural number = UINT64_MAX;
  EXPECT_EQ(number.asInteger(), UINT64_MAX);
  number += 1;
  EXPECT_EQ(number.asInteger(), nullopt);
  EXPECT_EQ((number * number).text(), "340282366920938463463374607431768211456");
  EXPECT_EQ((Natural(1'000'000'000) * 7).text(), "7000000000");
  EXPECT_EQ((number * 0).text(), "0");
}

}  // namespace
}  // namespace mini::test
