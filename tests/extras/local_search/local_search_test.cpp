#include <gtest/gtest.h>

#include "extras/globals/flat/evaluation.h"
#include "extras/techniques/local_search/annealing.h"
#include "extras/techniques/local_search/tabu.h"
#include "extras/techniques/local_search/walker.h"
#include "extras/techniques/local_search/weighting.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

// After any moves, it sees a violation just if a primitive is violated.
TEST(Assignment, AgreesWithAFreshEvaluation) {
  for (int seed = 0; seed < 200; seed += kStride) {
    Generator g(seed);
    Bench bench(g.mixed(6, 4, 3, false), {});
    const FullProblem& problem = bench.problem;
    const Definitions definitions(problem);
    if (problem.contradiction || definitions.inputs().empty()) continue;
    Assignment state(problem, definitions, bench.budget, false);
    for (int move = 0; move < 50; ++move) {
      const Var x = g.any(definitions.inputs());
      state.assign(x, g.any(problem.domains[x].values(100)));
      state.settle();
      if (g.oneIn(3)) state.undo();
      state.keep();
      const auto isWithin = [&](Var y) { return problem.domains[y].contains(state.values()[y]); };
      const auto isMet = [&](const FullPrimitive& p) {
        return violationOf(p, state.values()) == 0;
      };
      ASSERT_EQ(state.violation() == 0, all_of(numbersBelow(problem.variables()), isWithin) &&
                                            all_of(problem.primitives, isMet));
    }
  }
}

// The least energy of 14 signs' autocorrelations is 19 (Golay, 1982).
TEST(Tabu, FindsALowAutocorrelation) {
  vector<string> squares;
  for (int shift = 1; shift < 14; ++shift) {
    const auto product = [&](int i) { return cat("mul(x[", i, "],x[", i + shift, "])"); };
    squares.push_back(
        cat("sqr(add(", joined(mapped(numbersBelow(14 - shift), product), ","), ",0))"));
  }
  Bench bench(wrap(array(14, "-1 1"), "", tag("minimize type=\"sum\"", joined(squares))), {});
  const Definitions definitions(bench.problem);
  Tabu tabu(bench.context, definitions, bench.budget);
  Value least = INT64_MAX;
  for (int step = 0; step < 2000; ++step)
    if (tabu.stepToRecord()) least = bench.problem.costOf(tabu.values());
  EXPECT_EQ(least, 19);
}

TEST(Walk, MovesToATargetAndKeepsWhatThatLeavesOpen) {
  Bench bench(wrap(array(3, "0..999"), intension("lt(x[0],x[1])") + intension("ne(x[1],x[2])")));
  const Definitions definitions(bench.problem);
  Weighting walk(bench.context, definitions, bench.budget);
  walk.moveTo({7, 5, 9});
  EXPECT_GT(walk.violation(), 0);
  walk.moveTo({-1, 8, -1});
  EXPECT_EQ(walk.values(), (vector<Value>{7, 8, 9}));
  EXPECT_EQ(walk.violation(), 0);
}

TEST(Roulette, FavoursWhatPaysAndDropsNothing) {
  Roulette roulette(2);
  std::mt19937_64 random(0);
  std::array<int, 2> lateDraws = {};
  for (int i = 0; i < 200'000; ++i) {
    const int option = roulette.draw(random);
    roulette.charge(option, 1);
    if (option == 1 && i % 10 == 0) roulette.reward(option);
    if (i > 100'000) ++lateDraws[option];
  }
  EXPECT_GT(lateDraws[0], 0);
  EXPECT_GT(lateDraws[1], 10 * lateDraws[0]);
}

// The best order is sorted, either way. With one value at a time, long runs would stay reversed.
TEST(Annealing, RearrangesASequence) {
  const auto leg = [](int i) { return cat("dist(x[", i, "],x[", i + 1, "])"); };
  const string length = tag("minimize type=\"sum\"", joined(mapped(numbersBelow(39), leg)));
  Bench bench(wrap(array(40, "0..39"), tag("allDifferent", "x[]"), length), {});
  const Definitions definitions(bench.problem);
  Annealing annealing(bench.context, definitions, bench.budget);
  Value least = INT64_MAX;
  for (int step = 0; step < 300'000 && least > 39; ++step)
    if (annealing.stepToRecord()) least = bench.problem.costOf(annealing.values());
  EXPECT_EQ(least, 39);
}

TEST(Assignment, RecomputesWhatAnInputDefinesAndTakesItBack) {
  const string constraints = intension("eq(x[2],add(x[0],x[1]))") + intension("le(x[2],5)");
  Bench bench(wrap(array(3, "0..20"), constraints));
  const Definitions definitions(bench.problem);
  Assignment state(bench.problem, definitions, bench.budget, false);
  state.assign(0, 1);
  state.assign(1, 2);
  state.settle();
  state.keep();
  state.assign(0, 6);
  state.settle();
  EXPECT_EQ(state.values()[2], 8);
  EXPECT_EQ(state.violation(), 3);
  state.undo();
  EXPECT_EQ(state.values()[2], 3);
  EXPECT_EQ(state.violation(), 0);
}

TEST(Weighting, FindsAPlantedSolutionWithoutATreeSearch) {
  Generator g(3);
  g.declarePlain(40, 6);
  Bench bench(g.xml(g.exclusions(200, 6, true)), {});
  const Definitions definitions(bench.problem);
  Walker<Weighting> weighting(bench.workspace, definitions);
  bench.takeTurn(weighting, 1e7);
  EXPECT_TRUE(bench.context.incumbent.exists());
  EXPECT_EQ(bench.context.conflicts, 0);
}

}  // namespace
}  // namespace mini::test
