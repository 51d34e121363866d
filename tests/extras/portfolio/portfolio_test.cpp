#include <gtest/gtest.h>

#include "api/catalogue.h"
#include "extras/local_search/annealing.h"
#include "extras/local_search/assignment.h"
#include "extras/local_search/tabu.h"
#include "extras/local_search/weighting.h"
#include "extras/portfolio/prober.h"
#include "extras/portfolio/progress.h"
#include "extras/portfolio/walker.h"
#include "extras/presolve/evaluation.h"
#include "tests/checking/families.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

TEST(Searcher, FindsTheAssumptionsThatClash) {
  Bench bench(wrap(array(3, "0..2"), intension("ne(x[0],x[2])")));
  Toolbox toolbox(bench.context, variableOrderNamed);
  Searcher searcher(toolbox, {.learn = true, .variable = "activity"});
  const vector<Atom> zeros = {{0, Rel::Eq, 0}, {1, Rel::Eq, 0}, {2, Rel::Eq, 0}};
  EXPECT_EQ(searcher.runUnder(zeros, 100), Mac::Outcome::Exhausted);
  EXPECT_EQ(searcher.core(), (vector{zeros[0], zeros[2]}));
  EXPECT_FALSE(bench.context.finished());
}

TEST(Searcher, ResumesWhereItStood) {
  const auto conflictsWith = [](uint64_t turn) {
    string pairs;
    for (int i = 0; i < 8; ++i)
      for (int j = 0; j < i; ++j) pairs += intension(cat("ne(x[", i, "],x[", j, "])"));
    Bench bench(wrap(array(8, "1..7"), pairs));
    Toolbox toolbox(bench.context, variableOrderNamed);
    Searcher searcher(toolbox, {.variable = "lex"});
    int turns = 0;
    for (; !bench.context.finished(); ++turns) {
      toolbox.beginTurn(turn);
      searcher.explore(RestartPolicy::Geometric, 1'000'000);
    }
    return pair(bench.context.conflicts, turns > 5);
  };
  const auto [whole, wasPaused] = conflictsWith(1'000'000'000);
  EXPECT_FALSE(wasPaused);
  EXPECT_EQ(conflictsWith(1), pair(whole, true));
}

// After any moves, it sees a violation just if a primitive is violated.
TEST(Assignment, AgreesWithAFreshEvaluation) {
  for (int seed = 0; seed < 200; seed += kStride) {
    Generator g(seed);
    Bench bench(g.mixed(6, 4, 3, false), {});
    const Problem& problem = bench.problem;
    const Definitions definitions(problem);
    if (problem.contradiction || definitions.inputs().empty()) continue;
    Assignment state(problem, definitions, bench.engine.work(), false);
    for (int move = 0; move < 50; ++move) {
      const Var x = g.any(definitions.inputs());
      state.assign(x, g.any(problem.domains[x].values(100)));
      state.settle();
      if (g.oneIn(3)) state.undo();
      state.keep();
      const auto isWithin = [&](Var y) { return problem.domains[y].contains(state.values()[y]); };
      const auto isMet = [&](const Primitive& p) { return holds(p, state.values()); };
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
  Tabu tabu(bench.context, definitions);
  Value least = INT64_MAX;
  for (int step = 0; step < 2000; ++step)
    if (tabu.stepToRecord()) least = bench.problem.costOf([&](Var x) { return tabu.values()[x]; });
  EXPECT_EQ(least, 19);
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
  Annealing annealing(bench.context, definitions);
  Value least = INT64_MAX;
  for (int step = 0; step < 300'000 && least > 39; ++step)
    if (annealing.stepToRecord())
      least = bench.problem.costOf([&](Var x) { return annealing.values()[x]; });
  EXPECT_EQ(least, 39);
}

TEST(Assignment, RecomputesWhatAnInputDefinesAndTakesItBack) {
  const string constraints = intension("eq(x[2],add(x[0],x[1]))") + intension("le(x[2],5)");
  Bench bench(wrap(array(3, "0..20"), constraints));
  const Definitions definitions(bench.problem);
  Assignment state(bench.problem, definitions, bench.engine.work(), false);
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

// Learnt clauses are first forgotten after 3,000 conflicts.
TEST(Portfolio, CountsSurviveRestartsAndForgetting) {
  for (const Setting& setting : allSettings()) {
    if (setting.first != "learn" && setting.first != "restarts") continue;
    if (kStride > 1 && setting != Setting("learn", "on")) continue;
    const Result result = solve(queens(10), {setting}, Goal::Count);
    EXPECT_EQ(result.solutions, 724) << describe({setting});
    EXPECT_GT(result.conflicts, 3000);
    EXPECT_EQ(result.restarts > 1, setting != Setting("restarts", "off"));
  }
}

TEST(Portfolio, EachPartKeepsTheOptimum) {
  for (int seed = 0; seed < 8; seed += kStride) {
    Generator g(seed);
    const string xml = knapsacks(g);
    const Answer expected = bySolver(xml, optionsOf({{"preset", "classic"}}));
    EXPECT_EQ(bySolver(xml, {}), expected) << xml;
    for (const char* part : {"lns", "cores", "lagrange", "probing", "learn"})
      EXPECT_EQ(bySolver(xml, optionsOf({{part, "off"}})), expected) << part << "\n" << xml;
  }
}

TEST(Weighting, FindsAPlantedSolutionWithoutATreeSearch) {
  Generator g(3);
  g.declarePlain(40, 6);
  Bench bench(g.xml(g.exclusions(200, 6, true)), {});
  Toolbox toolbox(bench.context, variableOrderNamed);
  Walker weighting(toolbox, {.variable = "wdeg"},
                   std::make_unique<Weighting>(bench.context, toolbox.definitions()));
  for (int turn = 0; turn < 100 && !bench.context.finished(); ++turn) {
    toolbox.beginTurn(100'000);
    weighting.takeTurn();
  }
  EXPECT_TRUE(bench.context.incumbent.exists());
  EXPECT_EQ(bench.context.conflicts, 0);
}

void probeToTheEnd(Bench& bench) {
  Toolbox toolbox(bench.context, variableOrderNamed);
  Prober prober(toolbox, {.variable = "wdeg"});
  while (prober.hasWork()) {
    toolbox.beginTurn(100'000);
    prober.takeTurn();
  }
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

TEST(Progress, ARefutationCountsThePartThatItsDecisionHad) {
  Bench bench(wrap(array(2, "0..3"), ""));
  bench.engine.decide({0, Rel::Le, 1});
  bench.engine.post({1, Rel::Ne, 0}, {Cause::kRefutation});
  EXPECT_DOUBLE_EQ(partExplored(bench.engine), 0.5 * 0.25);
}

TEST(Team, SeveralThreadsGiveTheAnswerOfOne) {
  for (int seed = 0; seed < 8; ++seed) {
    Generator g(seed);
    const string xml = seed % 2 == 0 ? knapsacks(g) : g.atThreshold(seed % 4 == 1);
    Options options;
    options.threads = 2 + seed % 5;
    EXPECT_EQ(bySolver(xml, options), bySolver(xml, {})) << xml;
  }
}

TEST(Team, ItStopsOnDemandAndKeepsItsBestSolution) {
  Options options;
  options.threads = 3;
  Solver solver(Model::read("instances/golomb.xml"), options);
  solver.onSolution = [&](const Solution& /*solution*/) { solver.stop(); };
  const Result result = solver.solve();
  EXPECT_EQ(result.threads, 3);
  EXPECT_TRUE(result.best);
}

TEST(Team, CountingTakesOneThread) {
  Options options = optionsOf({}, Goal::Count);
  options.threads = 4;
  const Result result = Solver(Model::parse(queens(8)), options).solve();
  EXPECT_EQ(result.threads, 1);
  EXPECT_EQ(result.solutions, 92);
}

}  // namespace
}  // namespace mini::test
