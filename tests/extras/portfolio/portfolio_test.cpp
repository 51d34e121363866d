#include "extras/techniques/portfolio/portfolio.h"

#include <gtest/gtest.h>

#include "extras/techniques/tree_search/searcher.h"
#include "extras/techniques/tree_search/tree_search.h"
#include "tests/checking/families.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

string pigeons(int count) {
  string pairs;
  for (int i = 0; i < count; ++i)
    for (int j = 0; j < i; ++j) pairs += intension(cat("ne(x[", i, "],x[", j, "])"));
  return wrap(array(count, cat("1..", count - 1)), pairs);
}

TEST(FirstSearch, LeavesOnceThereIsASolution) {
  Bench bench(wrap(array(6, "0..9"), "<allDifferent>x[]</allDifferent>",
                   "<minimize type='sum'>x[]</minimize>"),
              {});
  vector<ArmPlan> plans = treeSearches(bench.workspace);
  std::erase_if(plans, [](const ArmPlan& plan) { return !plan.seeksFirstSolution; });
  ASSERT_FALSE(plans.empty());
  for (ArmPlan& plan : plans) plan.price = 0;
  Portfolio portfolio(bench.workspace, plans);
  while (portfolio.hasWork() && !bench.context.finished()) portfolio.step();
  EXPECT_TRUE(bench.context.incumbent.exists());
  EXPECT_FALSE(bench.context.finished());
}

TEST(FirstSearch, ChangesNoAnswer) {
  int refuted = 0;
  for (int seed = 0; seed < 100; seed += kStride) {
    Generator g(seed);
    const string xml = g.mixed(6, 4, g.between(2, 7), true);
    ASSERT_EQ(byArm(xml, Goal::Best, "tree-first-activity", &refuted),
              byEnumeration(xml, Goal::Best))
        << xml;
  }
  EXPECT_GT(refuted, 0);
}

TEST(Searcher, ResumesWhereItStood) {
  const auto conflictsWith = [](double turn) {
    Bench bench(pigeons(8));
    Searcher searcher(bench.workspace, {.variable = "lex"});
    int turns = 0;
    for (; !bench.context.finished(); ++turns) {
      bench.budget.renew(turn, HUGE_VAL);
      searcher.run(1'000'000);
    }
    return pair(bench.context.conflicts, turns > 5);
  };
  const auto [whole, wasPaused] = conflictsWith(1'000'000'000);
  EXPECT_FALSE(wasPaused);
  EXPECT_EQ(conflictsWith(10'000), pair(whole, true));
}

// Each turn is over after its first decision, so it must not all go into repeating that one.
TEST(Searcher, GetsOnWhenOneDecisionCostsMoreThanATurn) {
  Bench bench(wrap(array(60, "0..59"), tag("allDifferent", "x[]")));
  Searcher searcher(bench.workspace, {.variable = "lex"});
  bench.context.engine.propagate();
  for (int turn = 0; turn < 10 && !bench.context.finished(); ++turn) {
    bench.budget.renew(500, HUGE_VAL);
    searcher.run(1'000'000);
  }
  EXPECT_TRUE(bench.context.incumbent.exists());
}

// Seven pigeons have 720 leaves under lex, all alike.
TEST(Searcher, KnowsHowMuchItHasRefuted) {
  Bench bench(pigeons(7));
  Searcher(bench.workspace, {.variable = "lex"}).run(360);
  EXPECT_NEAR(bench.workspace.takeRefuted(), 0.5, 0.01);
  EXPECT_EQ(bench.workspace.takeRefuted(), 0);
}

TEST(SearchFromBelow, AloneFindsEachOptimum) {
  int finished = 0;
  for (int seed = 0; seed < 200; seed += kStride) {
    const Case c = randomCase(seed, false);
    if (c.goal != Goal::Best) continue;
    ASSERT_EQ(byArm(c.xml, c.goal, "tree-from-below", &finished), c.expected) << c.xml;
  }
  EXPECT_GT(finished, 5);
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
    for (const char* part : {"lns", "lagrange", "learn"})
      EXPECT_EQ(bySolver(xml, optionsOf({{part, "off"}})), expected) << part << "\n" << xml;
  }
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

// Each step spends so much, and writes its letter.
class Scribe : public Arm {
 public:
  Scribe(Workspace& workspace, string& log, char letter, Value steps, double bytes)
      : budget_(workspace.budget()), log_(log), letter_(letter), steps_(steps), bytes_(bytes) {}

  void step() override {
    budget_.allocate(bytes_);
    budget_.spend(steps_ > 0 ? steps_ : static_cast<Value>(budget_.stepsLeft()) + 1);
    log_ += letter_;
  }
  double price() const override { return real(steps_); }

 private:
  Budget& budget_;
  string& log_;
  char letter_;
  Value steps_;  // 0 for a whole turn
  double bytes_;
};

// Capitals are searches, and digits are there for variety.
ArmPlan::Duty dutyOf(char letter) {
  if (letter < 'A') return ArmPlan::Duty::Variety;
  return letter < 'a' ? ArmPlan::Duty::Search : ArmPlan::Duty::Specialist;
}

string turnsOf(const string& letters, size_t turns, Value stepsOfX = 0, double bytesOfX = 0) {
  Bench bench(queens(8));
  string log;
  vector<ArmPlan> plans;
  for (const char letter : letters) {
    const auto make = [&, letter](Workspace& own) {
      if (letter == 'x') return std::make_unique<Scribe>(own, log, letter, stepsOfX, bytesOfX);
      return std::make_unique<Scribe>(own, log, letter, 0, 0);
    };
    plans.push_back({"", dutyOf(letter), make});
  }
  Portfolio portfolio(bench.workspace, plans);
  while (log.size() < turns) portfolio.step();
  return log;
}

TEST(Portfolio, EachSearchHasATurnAndThenTheNextSpecialist) {
  EXPECT_EQ(turnsOf("ABCxy", 12), "ABCxABCyABCx");
  EXPECT_EQ(turnsOf("A123xy", 12), "A1xA2yA3xA1y");
}

Record recordOf(double closed, double refuted, int turns = 1) {
  Record record;
  for (int turn = 0; turn < turns; ++turn) record.note(1e7, closed, refuted);
  return record;
}

TEST(ExtraTurns, GoToWhoeverImprovesWhileTheGapShrinks) {
  const vector records = {recordOf(0.1, 0), recordOf(0.05, 0), recordOf(0.001, 0), Record()};
  EXPECT_EQ(extraTurns(records, {1e8, 1e8, true}), vector<double>({0, 0, 0, 0}));
  EXPECT_EQ(extraTurns(records, {8e8, 5e8, true}), vector<double>({2, 2, 0, 0}));
  EXPECT_EQ(extraTurns(records, {1e11, 1e11, true}), vector<double>({4, 4, 0, 0}));
  EXPECT_EQ(extraTurns(records, {1e11, 1e9, true}), vector<double>({0, 0, 0, 0}));
}

TEST(ExtraTurns, GoToWhoeverRefutesAndAtOnceIfTheEndIsInSight) {
  const vector near = {recordOf(0, 0.1), recordOf(0, 0.001)};
  EXPECT_EQ(extraTurns(near, {1e8, 0, true}), vector<double>({8, 0}));
  const vector far = {recordOf(0, 1e-6), recordOf(0, 1e-8), recordOf(0, 1e-20)};
  EXPECT_EQ(extraTurns(far, {8e8, 0, false}), vector<double>({2, 2, 0}));
  EXPECT_EQ(extraTurns(far, {8e8, 0, true}), vector<double>({0, 0, 0}));
  EXPECT_EQ(extraTurns({recordOf(0, 1e-20)}, {8e8, 0, false}), vector<double>({0}));
}

TEST(ExtraTurns, DoNotGoToWhoeverShouldLongHaveFinished) {
  const vector records = {recordOf(0, 0.9, 5), recordOf(0, 0.1, 5)};
  EXPECT_EQ(extraTurns(records, {1e8, 0, false}), vector<double>({0, 8}));
}

TEST(Portfolio, ItsMethodsAccountForTheRun) {
  for (const int threads : {1, 3}) {
    Options options;
    options.threads = threads;
    const Result result = Solver(Model::read("instances/golomb.xml"), options).solve();
    const auto methods = std::views::values(result.methods);
    EXPECT_EQ(ranges::count_if(methods, &Result::Method::endedRun), 1);
    uint64_t solutions = 0;
    for (const Result::Method& method : methods) solutions += method.solutions;
    EXPECT_GE(solutions, result.solutions);
    EXPECT_TRUE(threads > 1 || solutions == result.solutions);
    EXPECT_GT(result.methods.at("tree-near-best").work, 0);
  }
}

TEST(Portfolio, EachTreeSearchAloneIsRight) {
  for (int seed = 0; seed < 60; seed += kStride) {
    const Case c = randomCase(seed, false);
    const Bench bench(c.xml, {}, c.goal);
    for (const ArmPlan& plan : treeSearches(bench.workspace))
      ASSERT_EQ(byArm(c.xml, c.goal, plan.name), c.expected) << plan.name << "\n" << c.xml;
  }
}

// Each of its turns raises the bound.
class Improver : public Scribe {
 public:
  Improver(Workspace& workspace, string& log)
      : Scribe(workspace, log, 'I', 0, 0), context_(workspace.context()) {}

  void step() override {
    Scribe::step();
    const Var cost = context_.problem.cost;
    context_.engine.post(context_.engine.atLeast(cost, context_.engine.domain(cost).min + 1));
  }

 private:
  Context& context_;
};

TEST(Portfolio, WhoeverImprovesGoesAgainUpToEightTimes) {
  Bench bench(wrap(array(2, "0..50"), "", tag("minimize", "x[0]")));
  string log;
  const auto improver = [&](Workspace& own) { return std::make_unique<Improver>(own, log); };
  const auto idler = [&](Workspace& own) { return std::make_unique<Scribe>(own, log, 'A', 0, 0); };
  Portfolio portfolio(bench.workspace,
                      {{"", ArmPlan::Duty::Search, improver}, {"", ArmPlan::Duty::Search, idler}});
  while (log.size() < 20) portfolio.step();
  EXPECT_EQ(log, "IIIIIIIIIAIIIIIIIIIA");
}

// Each of its steps overdraws by two turns and a half.
class SlowImprover : public Improver {
 public:
  SlowImprover(Workspace& workspace, string& log)
      : Improver(workspace, log), budget_(workspace.budget()) {}

  void step() override {
    Improver::step();
    budget_.spend(5 * turn_ / 2);
  }

 private:
  Budget& budget_;
  Value turn_ = static_cast<Value>(budget_.stepsLeft());
};

TEST(Portfolio, PayingBackDoesNotEndARunOfProgress) {
  Bench bench(wrap(array(2, "0..50"), "", tag("minimize", "x[0]")));
  string log;
  const auto improver = [&](Workspace& own) { return std::make_unique<SlowImprover>(own, log); };
  const auto idler = [&](Workspace& own) { return std::make_unique<Scribe>(own, log, 'A', 0, 0); };
  Portfolio portfolio(bench.workspace,
                      {{"", ArmPlan::Duty::Search, improver}, {"", ArmPlan::Duty::Search, idler}});
  while (log.size() < 4) portfolio.step();
  EXPECT_EQ(log, "IIIA");
}

// Its first three turns bring it nearer.
class Approacher : public Scribe {
 public:
  Approacher(Workspace& workspace, string& log) : Scribe(workspace, log, 'N', 0, 0), log_(log) {}
  bool hasComeNearer() const override { return ranges::count(log_, 'N') <= 3; }

 private:
  const string& log_;
};

TEST(Portfolio, AnArmThatComesNearerGoesAgain) {
  Bench bench(queens(8));
  string log;
  const auto nearer = [&](Workspace& own) { return std::make_unique<Approacher>(own, log); };
  const auto idler = [&](Workspace& own) { return std::make_unique<Scribe>(own, log, 'A', 0, 0); };
  Portfolio portfolio(bench.workspace,
                      {{"", ArmPlan::Duty::Search, nearer}, {"", ArmPlan::Duty::Search, idler}});
  while (log.size() < 8) portfolio.step();
  EXPECT_EQ(log, "NNNNANAN");
}

// Its first turn finds a solution.
class Proposer : public Scribe {
 public:
  Proposer(Workspace& workspace, string& log)
      : Scribe(workspace, log, 'p', 0, 0), searcher_(workspace, kCheapest), log_(log) {}

  void step() override {
    if (log_.find('p') == string::npos) searcher_.propose({25, 25, 25}, {0, 1});
    Scribe::step();
  }

 private:
  Searcher searcher_;
  const string& log_;
};

TEST(Portfolio, TheSpecialistThatFoundTheBestSolutionHasATurnInEachRound) {
  Bench bench(wrap(array(2, "0..50"), "", tag("minimize", "x[0]")));
  string log;
  const auto idler = [&](char letter) {
    return [&, letter](Workspace& own) { return std::make_unique<Scribe>(own, log, letter, 0, 0); };
  };
  const auto proposer = [&](Workspace& own) { return std::make_unique<Proposer>(own, log); };
  Portfolio portfolio(bench.workspace, {{"", ArmPlan::Duty::Search, idler('A')},
                                        {"", ArmPlan::Duty::Specialist, proposer},
                                        {"", ArmPlan::Duty::Specialist, idler('x')},
                                        {"", ArmPlan::Duty::Specialist, idler('y')}});
  while (log.size() < 9) portfolio.step();
  EXPECT_EQ(log, "AppApyApx");
}

TEST(Portfolio, ACostlyStepWaitsUntilTheSearchHasDoneAsMuch) {
  const string log = turnsOf("Ax", 100, 1'000'000);
  EXPECT_GT(log.find('x'), 10);
  EXPECT_NE(log.find('x'), string::npos);
}

TEST(Portfolio, AnArmThatRunsOutOfBytesLeaves) { EXPECT_EQ(turnsOf("Ax", 8, 0, 5e8), "AxAxAAAA"); }

TEST(Portfolio, ItRestsOnceEveryArmHasLeft) {
  Bench bench(queens(8));
  const auto decline = [](Workspace& /*own*/) { return unique_ptr<Arm>(); };
  Portfolio portfolio(bench.workspace, {{"", ArmPlan::Duty::Search, decline}});
  for (int turn = 0; turn < 3; ++turn) portfolio.step();
  EXPECT_FALSE(portfolio.hasWork());
}

TEST(Portfolio, SearchesThatTheSwitchesMakeAlikeAreOne) {
  const Options options = optionsOf({{"var", "wdeg"},
                                     {"val", "min"},
                                     {"saving", "off"},
                                     {"last-conflict", "on"},
                                     {"learn", "off"}});
  Bench bench(queens(8));
  const Settings settings(options);
  EXPECT_EQ(treeSearches(Workspace(bench.context, settings, options)).size(), 1);
}

}  // namespace
}  // namespace mini::test
