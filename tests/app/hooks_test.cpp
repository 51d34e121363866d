// Value orders and restart policies added from outside.
#include <gtest/gtest.h>

#include "extras/app/arguments.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

class Senseless : public ScoredValues {
 public:
  using ScoredValues::ScoredValues;

 private:
  double score(Var x, Value v) const override {
    return v % 3 == 0 ? -HUGE_VAL : std::sin(real(v + x + engine().level()));
  }
};

class Greatest : public ScoredValues {
 public:
  using ScoredValues::ScoredValues;

 private:
  double score(Var /*x*/, Value v) const override { return real(v); }
};

TEST(Hooks, ChangeNoAnswer) {
  const vector<Switches> settings = {
      {}, {{"preset", "classic"}}, {{"learn", "on"}}, {{"algorithm", "sac"}}};
  for (int seed = 0; seed < 160; seed += kStride) {
    const Case c = seed % 10 == 0 ? wideCase(seed) : randomCase(seed, seed % 3 == 0);
    CustomSearch search = {.valueOrder = makeValues<Senseless>};
    if (seed % 2 == 1) search.restartsNow = [](const RunSoFar& /*run*/) { return true; };
    const Options options = optionsOf(seed % 10 == 0 ? Switches() : settings[seed / 2 % 4], c.goal);
    ASSERT_EQ(bySolver(c.xml, options, nullptr, [&](Solver& solver) { solver.use(search); }),
              c.expected)
        << c.xml;
  }
}

TEST(Hooks, AValueOrderIsFollowedByEachAlgorithm) {
  for (const char* algorithm : {"auto", "mac", "bt", "cbj", "fc", "sac"}) {
    Solver solver(Model::parse(wrap(array(2, "1..5"), intension("ne(x[0],x[1])"))),
                  optionsOf({{"algorithm", algorithm}}));
    solver.use({.valueOrder = makeValues<Greatest>});
    EXPECT_EQ(solver.solve().best.value_or(Solution()).values, vector<Value>({5, 4})) << algorithm;
  }
}

TEST(Hooks, ARestartPolicyIsFollowed) {
  Solver solver(Model::parse(queens(8)), optionsOf({{"preset", "classic"}}, Goal::Count));
  std::set<uint64_t> runs;
  solver.use({.restartsNow = [&](const RunSoFar& run) {
    runs.insert(run.number);
    return run.conflicts >= 20;
  }});
  const Result result = solver.solve();
  EXPECT_EQ(result.solutions, 92);
  EXPECT_GT(runs.size(), 2);
  EXPECT_LE(runs.size(), result.conflicts / 20 + 1);
}

TEST(Hooks, ANameThatMiniHasIsAnError) {
  string program = "program";
  char* word = program.data();
  const auto errorWith = [&](const CustomCommand& custom) -> string {
    try {
      parseArguments(span(&word, 1), custom);
    } catch (const Error& error) {
      return error.what();
    }
    return "";
  };
  double number = 0;
  for (const CustomCommand& custom : vector<CustomCommand>{{.parameters = {{"restarts", &number}}},
                                                           {.parameters = {{"seed", &number}}},
                                                           {.heuristics = {{"cacd", {}}}},
                                                           {.valueOrders = {{"min", nullptr}}},
                                                           {.restarts = {{"luby", nullptr}}}})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "has the name of", errorWith(custom));
}

}  // namespace
}  // namespace mini::test
