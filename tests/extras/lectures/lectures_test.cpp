#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/answers.h"

namespace mini::test {
namespace {

const vector<string> kLadder = {"gt", "bt", "fc", "mac", "sac"};

// One constraint for each pair of rows, as in the papers that count its checks.
string textbookQueens(int n) {
  string constraints;
  for (int i = 0; i < n; ++i)
    for (int j = i + 1; j < n; ++j)
      constraints += intension(
          cat("and(ne(x[", i, "],x[", j, "]),ne(dist(x[", i, "],x[", j, "]),", j - i, "))"));
  return wrap(array(n, cat("1..", n)), constraints);
}

string randomTables(Generator& g) {
  g.declare(6, 4);
  string constraints;
  for (Value i = g.between(2, 7); i > 0; --i) constraints += g.table(g.between(2, 3));
  return g.xml(constraints);
}

Result countWith(const string& xml, const string& algorithm, const string& table = "classic") {
  const Switches switches = {{"preset", "classic"},
                             {"algorithm", algorithm},
                             {"table", table},
                             {"var", "lex"},
                             {"last-conflict", "off"}};
  return solve(xml, switches, Goal::All);
}

TEST(Backtracking, HasTheKnownFiguresOnEightQueens) {
  const Result result = solve(textbookQueens(8), {{"algorithm", "bt"}}, Goal::Count);
  EXPECT_EQ(result.solutions, 92);
  EXPECT_EQ(result.nodes, 15'720);
  EXPECT_EQ(1 + result.nodes - result.conflicts, 2057);
  EXPECT_EQ(result.checks, 46'752);
}

TEST(Backtracking, TakesAnAllDifferentPairByPair) {
  const Result result = solve(queens(8), {{"algorithm", "bt"}}, Goal::Count);
  EXPECT_EQ(1 + result.nodes - result.conflicts, 2057);
}

vector<vector<Value>> solutionsBy(const string& xml, const Switches& switches, uint64_t& nodes) {
  vector<vector<Value>> solutions;
  Solver solver(Model::parse(xml), optionsOf(switches, Goal::All));
  solver.onSolution = [&](const Solution& solution) { solutions.push_back(solution.values); };
  nodes = solver.solve().nodes;
  return solutions;
}

TEST(Backjumping, FindsTheSolutionsOfBacktrackingInNoMoreNodes) {
  int fewer = 0;
  for (int seed = 0; seed < 300; seed += kStride) {
    Generator g(seed);
    const string xml = seed % 2 == 0 ? randomTables(g) : g.mixed(6, 4, 5, false);
    const Setting order = {"var", g.among({"lex", "dom", "deg"})};
    uint64_t plain = 0;
    uint64_t jumping = 0;
    ASSERT_EQ(solutionsBy(xml, {{"algorithm", "cbj"}, order}, jumping),
              solutionsBy(xml, {{"algorithm", "bt"}, order}, plain))
        << xml;
    ASSERT_LE(jumping, plain) << xml;
    if (jumping < plain) ++fewer;
  }
  EXPECT_GT(fewer, 30 / kStride);
}

TEST(Backjumping, NeverJumpsOverABetterSolution) {
  for (int seed = 0; seed < 300; seed += kStride) {
    Generator g(seed);
    const string xml = g.mixed(6, 4, 4, true);
    const Options options = optionsOf({{"algorithm", "cbj"}, {"var", g.among({"lex", "wdeg"})}});
    ASSERT_EQ(bySolver(xml, options), byEnumeration(xml, Goal::Best)) << xml;
  }
}

TEST(Backjumping, SaysWhereItJumps) {
  std::ostringstream trace;
  Options options = optionsOf({{"algorithm", "cbj"}});
  options.trace = &trace;
  const string xml = wrap(array(4, "1..2"), intension("gt(x[0],x[3])"));
  EXPECT_EQ(Solver(Model::parse(xml), options).solve().nodes, 9);
  EXPECT_PRED_FORMAT2(testing::IsSubstring,
                      "jump from x[3], which has no value left, back to x[0] = 1", trace.str());
  EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "weight", trace.str());
}

TEST(ForwardChecking, TellsTheLastRemovalBeforeAWipeOut) {
  std::ostringstream trace;
  Options options = optionsOf({{"algorithm", "fc"}});
  options.trace = &trace;
  Solver(Model::parse(wrap(array(2, "1..3"), intension("gt(x[0],x[1])"))), options).solve();
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "infer x[1] != 1, x[1] != 2, x[1] != 3 by",
                      trace.str());
}

TEST(ForwardChecking, HasTheKnownFiguresOnEightQueens) {
  const Result result = solve(textbookQueens(8), {{"algorithm", "fc"}}, Goal::Count);
  EXPECT_EQ(result.solutions, 92);
  EXPECT_EQ(result.nodes, 1724);
  EXPECT_EQ(result.checks, 13'024);
}

TEST(GenerateAndTest, VisitsTheWholeProduct) {
  const Result result = solve(textbookQueens(4), {{"algorithm", "gt"}}, Goal::Count);
  EXPECT_EQ(result.nodes, 4 + 16 + 64 + 256);
  EXPECT_EQ(result.conflicts, 256 - 2);
}

TEST(Ladder, EachStrongerAlgorithmVisitsNoMoreNodes) {
  vector<int> gains(kLadder.size());
  for (int seed = 0; seed < 200; seed += kStride) {
    Generator g(seed);
    const string xml = randomTables(g);
    const auto results = mapped(kLadder, [&](const string& name) { return countWith(xml, name); });
    for (size_t i = 1; i < results.size(); ++i) {
      EXPECT_EQ(results[i].solutions, results[0].solutions) << kLadder[i] << xml;
      EXPECT_LE(results[i].nodes, results[i - 1].nodes) << kLadder[i] << xml;
      if (results[i].nodes < results[i - 1].nodes) ++gains[i];
    }
  }
  EXPECT_TRUE(kStride > 1 || ranges::count(tail(gains), 0) == 0);
}

// Each algorithm, with each value of each other switch.
TEST(Lectures, AgreeWithEnumeration) {
  const Switches settings = allSettings();
  for (int seed = 0; seed < 4 * ssize(settings); seed += kStride) {
    const Case sample = randomCase(seed, true);
    const string algorithm = vector{"gt", "bt", "fc", "sac"}[seed % 4];
    const Switches switches = {{"algorithm", algorithm}, settings[seed / 4]};
    Options options = optionsOf(switches, sample.goal, seed);
    options.threads = 1 + seed % 3;
    EXPECT_EQ(bySolver(sample.xml, options), sample.expected) << describe(switches) << sample.xml;
  }
}

TEST(Lectures, TakeExtremeValuesAndRefuseWideDomains) {
  const string far = wrap(array(2, "-2147483647 0 2147483647"), intension("lt(x[0],x[1])"),
                          tag("maximize", "sub(x[1],x[0])"));
  for (const string& algorithm : kLadder)
    EXPECT_EQ(solve(far, {{"algorithm", algorithm}}).best->cost, 2 * kMaxValue) << algorithm;
  const string wide = wrap(array(2, "0..2000000000"), intension("lt(x[0],x[1])"));
  EXPECT_THROW(solve(wide, {{"algorithm", "fc"}}), Error);
  EXPECT_EQ(solve(wide, {{"algorithm", "sac"}}).status, Status::Satisfiable);
}

TEST(Lectures, ReachTheirGreatestDepth) {
  const Result result = solve(wrap(array(5000, "0 1"), ""), {{"algorithm", "bt"}});
  EXPECT_EQ(result.nodes, 5000);
  EXPECT_THROW(solve(wrap(array(5001, "0 1"), ""), {{"algorithm", "bt"}}), Error);
}

TEST(Checks, AreSavedByRemembering) {
  const string xml = textbookQueens(7);
  const Result ac3 = countWith(xml, "mac", "ac3");
  for (const char* name : {"ac2001", "ac3rm"}) {
    const Result other = countWith(xml, "mac", name);
    EXPECT_EQ(other.revisions, ac3.revisions) << name;
    EXPECT_LT(other.checks, ac3.checks) << name;
  }
  EXPECT_LT(countWith(xml, "mac", "str2").revisions, countWith(xml, "mac", "str1").revisions);
}

// x = 3 and y = 1 have no tuple. The other four values find a support at once, in both rounds.
TEST(Checks, OfAc3CanBeCountedByHand) {
  const string table = tag("extension", tag("list", "x[]") + tag("supports", "(1,2)(1,3)(2,3)"));
  const Result result = solve(wrap(array(2, "1..3"), table), {{"table", "ac3"}}, Goal::Propagate);
  EXPECT_EQ(result.domains, (vector<string>{"x[0] 1..2", "x[1] 2..3"}));
  EXPECT_EQ(result.revisions, 4);
  EXPECT_EQ(result.checks, 8);
}

TEST(Propagation, DecidesNothing) {
  const string triangle = intension("ne(x[0],x[1])") + intension("ne(x[1],x[2])") +
                          intension("ne(x[0],x[2])");
  const string xml = wrap(array(2, "0 1") + R"(<var id="y"> 0 1 5 </var>)",
                          tag("allDifferent", "x[] y"));
  const Result arc = solve(xml, {}, Goal::Propagate);
  EXPECT_EQ(arc.domains, (vector<string>{"x[0] 0..1", "x[1] 0..1", "y 0..1 5"}));
  EXPECT_TRUE(arc.complete && arc.status == Status::Unknown && arc.nodes == 0);
  EXPECT_EQ(solve(xml, {{"algorithm", "sac"}}, Goal::Propagate).domains[2], "y 5");
  const string odd = wrap(array(3, "0 1"), triangle);
  EXPECT_EQ(solve(odd, {{"algorithm", "sac"}}, Goal::Propagate).status, Status::Unsatisfiable);
  const string forced = wrap(array(2, "0 1"), intension("lt(x[0],x[1])"));
  EXPECT_EQ(solve(forced, {}, Goal::Propagate).status, Status::Satisfiable);
}

// The first decision of a run.
string firstDecision(const string& xml, const Switches& switches, std::uint32_t seed = 0) {
  std::ostringstream trace;
  Options options = optionsOf(appended(switches, {"preset", "classic"}), Goal::Best, seed);
  options.trace = &trace;
  Solver(Model::parse(xml), options).solve();
  const string text = trace.str().substr(trace.str().find("decide ") + string("decide ").size());
  return text.substr(0, text.find('\n'));
}

const string kStar =
    R"(<var id="a"> 1..2 </var> <var id="b"> 1..3 </var> <var id="c"> 1..9 </var>)" +
    array(1, "1..9");
const string kRays = intension("ne(a,c)") + intension("ne(b,c)") + intension("ne(x[0],c)") +
                     intension("ne(b,x[0])");

TEST(Orders, OfTheLecturesChooseAsTheirNamesSay) {
  const string xml = wrap(kStar, kRays);
  EXPECT_EQ(firstDecision(xml, {{"var", "dom"}}), "a = 1");
  EXPECT_EQ(firstDecision(xml, {{"var", "dom-deg"}}), "b = 1");
  EXPECT_EQ(firstDecision(xml, {{"var", "deg"}}), "c = 1");
  EXPECT_EQ(firstDecision(xml, {{"var", "deg"}, {"val", "split"}}), "c <= 5");
  EXPECT_EQ(firstDecision(xml, {{"var", "deg"}, {"val", "max"}, {"algorithm", "bt"}}), "c = 9");
  const auto drawn = [&](int seed) { return firstDecision(xml, {{"var", "random"}}, seed); };
  EXPECT_EQ(countDistinct(mapped(numbersBelow(40), drawn)), 4);
}

TEST(Annotations, NameTheVariablesToBranchOnFirst) {
  string xml = wrap(kStar, kRays);
  xml.insert(xml.find("</instance>"), tag("annotations", tag("decision", "x[] c")));
  EXPECT_EQ(firstDecision(xml, {{"var", "lex"}}), "c = 1");
  EXPECT_EQ(firstDecision(xml, {{"var", "dom"}, {"algorithm", "fc"}}), "c = 1");
  EXPECT_EQ(solve(xml, {}, Goal::Count).solutions, byEnumeration(xml, Goal::Count).count);
}

TEST(Limits, OnNodesAndSolutionsAreExact) {
  for (const Switches& switches :
       vector<Switches>{{}, {{"preset", "classic"}}, {{"algorithm", "fc"}}}) {
    Options options = optionsOf(switches, Goal::All);
    options.solutionLimit = 7;
    const Result listed = Solver(Model::parse(queens(9)), options).solve();
    EXPECT_TRUE(listed.solutions == 7 && !listed.complete) << describe(switches);
    options = optionsOf(switches, Goal::Count);
    options.nodeLimit = 1000;
    const Result searched = Solver(Model::parse(queens(10)), options).solve();
    EXPECT_TRUE(searched.nodes == 1000 && !searched.complete) << describe(switches);
  }
}

TEST(Limits, ThatAreJustMetCutNothingShort) {
  Options options;
  options.solutionLimit = 1;
  options.nodeLimit = Solver(Model::parse(queens(8))).solve().nodes;
  options.threads = 2;
  const Result result = Solver(Model::parse(queens(8)), options).solve();
  EXPECT_TRUE(result.complete && result.threads == 1);
}

}  // namespace
}  // namespace mini::test
