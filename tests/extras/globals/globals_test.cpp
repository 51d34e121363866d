#include "tests/support/globals.h"

#include <gtest/gtest.h>

#include "extras/techniques/portfolio/settings.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

// The enumeration asks each constraint's check, and the solver its lowering.
class EachGlobal : public testing::TestWithParam<string> {};

TEST_P(EachGlobal, HasTheSolutionsOfItsDefinition) {
  std::uint64_t solutions = 0;
  for (int seed = 0; seed < 60; seed += kStride) {
    Generator g(seed);
    if (seed % 2 == 0) g.declarePlain(5, 4);
    else g.declare(5, 4, g.oneIn(4) ? 50 : 1);
    const string xml = g.xml(randomGlobal(g, GetParam()));
    const Answer expected = byEnumeration(xml, Goal::Count);
    ASSERT_EQ(bySolver(xml, optionsOf({}, Goal::Count)), expected) << xml;
    ASSERT_EQ(bySolver(xml, optionsOf({{"preset", "classic"}}, Goal::Count)), expected) << xml;
    solutions += expected.count;
  }
  EXPECT_GT(solutions, 0);
}

INSTANTIATE_TEST_SUITE_P(Globals, EachGlobal, testing::ValuesIn(globalTags()),
                         [](const auto& test) { return test.param; });

std::uint64_t countOf(const string& variables, const string& constraint) {
  return solve(wrap(variables, constraint), {}, Goal::Count).solutions;
}

TEST(Globals, CountsThatCombinatoricsKnows) {
  EXPECT_EQ(countOf(array(5, "0..4"), tag("circuit", tag("list", "x[]") + tag("size", "5"))), 24);
  EXPECT_EQ(countOf(array(5, "0..4"), tag("channel", "x[]")), 26);     // involutions
  EXPECT_EQ(countOf(array(5, "0..4"), tag("precedence", "x[]")), 52);  // set partitions
}

// As for the official checker, the other items may be anything but 1.
TEST(Channel, JustOneItemIsOne) {
  const string oneHot = tag("list", "x[0] x[1]") + tag("value", "x[2]");
  EXPECT_EQ(countOf(array(3, "0..3"), tag("channel", oneHot)), 6);
}

TEST(Regular, AWordWithManyPathsCountsOnce) {
  const string containsOne = tag("transitions", "(a,0,a)(a,1,a)(a,1,b)(b,0,b)(b,1,b)") +
                             tag("start", "a") + tag("final", "b");
  EXPECT_EQ(countOf(array(6, "0 1"), tag("regular", tag("list", "x[]") + containsOne)), 63);
}

TEST(Cumulative, ItsSizeDoesNotFollowTheHorizon) {
  const auto size = [](const string& horizon) {
    const string tasks = tag("origins", "x[]") + tag("lengths", "5 6 7 8") +
                         tag("heights", "1 2 2 1");
    const string xml = wrap(array(4, "0.." + horizon),
                            tag("cumulative", tasks + tag("condition", "(le,3)")));
    return flattenAll(instanceOf(xml)).primitives.size();
  };
  EXPECT_EQ(size("1000"), size("1000000000"));
}

TEST(Globals, ResourcesBoxesAndListsGrowWithTheirItems) {
  const auto size = [](int n) {
    const string ones = cat("1x", n);
    const string tasks = tag("origins", "x[]") + tag("lengths", cat("2x", n));
    const auto boxOf = [](int i) { return cat("(x[", i, "],x[", i, "])"); };
    const string boxes = joined(mapped(numbersBelow(n), boxOf), "");
    const auto listOf = [](int i) { return tag("list", cat("x[", i, "] x[0]")); };
    const string constraints = tag("cumulative",
                                   tasks + tag("heights", ones) + tag("condition", "(le,3)")) +
                               tag("noOverlap", tasks) +
                               tag("noOverlap", tag("origins", boxes) + tag("lengths", boxes)) +
                               tag("allDifferent", joined(mapped(numbersBelow(n), listOf)));
    return flattenAll(instanceOf(wrap(array(n, "0..1000"), constraints))).primitives.size();
  };
  EXPECT_EQ(size(5), size(500));
}

// The official checker accepts 4 2 1: what leaves a node counts as positive.
TEST(Flow, ABalanceIsWhatLeavesLessWhatEnters) {
  for (const char* arcs : {"(0,1)(1,2)(0,2)", "(1,2)(2,3)(1,3)"}) {
    const string flow = tag("list", "x[]") + tag("balance", "5 -2 -3") + tag("arcs", arcs);
    const string xml = wrap(array(3, "0..9"), tag("flow", flow) + intension("eq(x[2],1)"));
    EXPECT_EQ(solve(xml).best->values, (vector<Value>{4, 2, 1}));
  }
}

TEST(Globals, ConstraintsShareTheirAtoms) {
  const auto count = [](const string& condition) {
    return tag("count", tag("list", "x[]") + tag("values", "3") + tag("condition", condition));
  };
  const string xml = wrap(array(20, "0..9"), count("(le,5)") + count("(ge,2)"));
  EXPECT_EQ(flattenAll(instanceOf(xml)).variables(), 40);
}

TEST(Globals, AMatrixMayHaveAxesOfLengthOne) {
  const string cells = R"(<array id="x" size="[1][3][3]"> 0..2 </array>)";
  EXPECT_EQ(
      solve(wrap(cells, tag("allDifferent", tag("matrix", "x[][][]"))), {}, Goal::Count).solutions,
      12);
}

TEST(Globals, AnObjectiveMayExceptValues) {
  const string goal = tag("maximize type=\"nValues\"", tag("list", "x[]") + tag("except", "0 7"));
  EXPECT_EQ(solve(wrap(array(4, "0..2"), "", goal)).bound, 2);
}

// All but four items are fixed to an excepted value, so the rest can be enumerated.
TEST(Globals, ALongAllDifferentMayExceptValues) {
  const string different = tag("allDifferent", tag("list", "x[]") + tag("except", "0 3"));
  const string fixed = tag("instantiation", tag("list", "x[4..199]") + tag("values", "3x196"));
  const Answer expected = byEnumeration(wrap(array(4, "0..4"), different), Goal::Count);
  for (const char* preset : {"default", "classic"})
    EXPECT_EQ(bySolver(wrap(array(200, "0..4"), different + fixed),
                       optionsOf({{"preset", preset}}, Goal::Count)),
              expected);
}

TEST(Globals, AHugeLoweringIsRefusedByItsLimit) {
  try {
    solve(wrap(array(20000, "0..19999"), tag("circuit", "x[]")));
    FAIL();
  } catch (const Error& error) {
    EXPECT_NE(string(error.what()).find("nodes of a circuit passes the limit of 10000"),
              string::npos)
        << error.what();
  }
}

bool isInMiniTrack(const string& constraint, const string& goal = "") {
  try {
    readFullInstance(wrap(array(4, "0..3"), constraint, goal), "f.xml", Track::Mini);
    return true;
  } catch (const Unsupported&) {
    return false;
  }
}

TEST(MiniTrack, AdmitsOnlyItsOwnForms) {
  EXPECT_TRUE(isInMiniTrack(tag("allDifferent", "x[]"), tag("minimize", "x[0]")));
  EXPECT_TRUE(isInMiniTrack(intension("lt(add(x[0],2),x[1])")));
  EXPECT_FALSE(isInMiniTrack(intension("gt(dist(x[0],x[1]),2)")));
  EXPECT_FALSE(isInMiniTrack(tag("allDifferent", tag("list", "x[]") + tag("except", "0"))));
  EXPECT_FALSE(isInMiniTrack(tag("allEqual", "x[]")));
  EXPECT_FALSE(isInMiniTrack(tag("slide", tag("list", "x[]") + intension("lt(%0,%1)"))));
  EXPECT_FALSE(isInMiniTrack("", tag("minimize", "add(x[0],x[1])")));
}

}  // namespace
}  // namespace mini::test
