#include <gtest/gtest.h>

#include "extras/techniques/tree_search/restarts.h"
#include "search/branch_and_bound.h"
#include "search/simple_orders.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

Mac plainMac(Context& context) {
  return {context, makeOrder<Lex>(context), std::make_shared<ValueOrder>(context)};
}

TEST(Mac, SolvesFourQueensAfterOneFailure) {
  Bench bench(queens(4));
  EXPECT_EQ(plainMac(bench.context).search([] { return false; }), Mac::Outcome::Solution);
  EXPECT_EQ(mapped(bench.engine.domains(), &Domain::min), (vector<Value>{1, 3, 0, 2}));
  EXPECT_EQ(bench.context.conflicts, 1);
}

TEST(Mac, CanBeLeftAndTakenUpAgain) {
  Bench bench(queens(6));
  bench.context.enumerating = true;
  Mac mac = plainMac(bench.context);
  EXPECT_EQ(mac.search([&] { return bench.context.nodes == 5; }), Mac::Outcome::Stopped);
  EXPECT_EQ(mac.search([] { return false; }), Mac::Outcome::Exhausted);
  EXPECT_EQ(bench.context.incumbent.count, 4);
}

TEST(BranchAndBound, ProvesTheOptimumInOneTree) {
  const string goal = tag("maximize type=\"sum\"", "x[]");
  Bench bench(wrap(array(3, "0..3"), tag("allDifferent", "x[]"), goal));
  Mac mac = plainMac(bench.context);
  branchAndBound(mac);
  EXPECT_EQ(bench.context.incumbent.cost, -6);
  EXPECT_EQ(bench.context.restarts, 0);
}

TEST(BranchAndBound, LeapsAcrossAWideObjective) {
  const string xml = wrap(array(1, "0..1000000000"), "", tag("maximize", "x[0]"));
  const Result result = solve(xml, {{"preset", "classic"}});
  EXPECT_EQ(result.bound, 1'000'000'000);
  EXPECT_LT(result.solutions, 100);
}

TEST(Restarts, LubysCutoffsDoubleNowAndThen) {
  const Bench bench(queens(4));
  const auto cutoff = [&](int run) { return cutoffOf(RestartPolicy::Luby, run, bench.context); };
  EXPECT_EQ(mapped(numbersBelow(7), cutoff), (vector<Value>{50, 50, 100, 50, 50, 100, 200}));
}

TEST(Restarts, ARefutationAndTheDecisionsAboveItAreANogood) {
  Bench bench(wrap(array(2, "0..9"), ""));
  bench.engine.decide({0, Rel::Eq, 3});
  bench.engine.decide({1, Rel::Eq, 4});
  bench.engine.refute(2);
  const vector<Atom> clause = {{0, Rel::Ne, 3}, {1, Rel::Ne, 4}};
  EXPECT_EQ(nogoodsOf(bench.context), vector<vector<Atom>>{clause});
}

TEST(Restarts, ListEachSolutionOnce) {
  const Result result = solve(queens(8), {{"preset", "classic"}, {"restarts", "luby"}},
                              Goal::Count);
  EXPECT_EQ(result.solutions, 92);
  EXPECT_GT(result.restarts, 1);
}

}  // namespace
}  // namespace mini::test
