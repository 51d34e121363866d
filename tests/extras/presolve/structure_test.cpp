// The passes that find schedules, tours and packings, or add to them.
#include <gtest/gtest.h>

#include "extras/techniques/presolve/passes.h"
#include "tests/checking/everyday.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

FullProblem presolved(const string& xml) {
  FullProblem problem = flattenAll(instanceOf(xml), true);
  presolve(problem, {});
  return problem;
}

template <class Kind> bool has(const FullProblem& problem) {
  return any_of(problem.primitives, [](const FullPrimitive& p) {
    return match(
        p, [](const Kind& /*own*/) { return true; }, [](const auto& /*other*/) { return false; });
  });
}

// Flags for orders and areas follow from the model's variables, so they change no count either.
TEST(Structure, PresolveKeepsTheOptimumAndTheCount) {
  const std::array families = {pair(&project, 3),      pair(&machines, 4),
                               pair(&rectangles, 3),   pair(&tourBySuccessors, 5),
                               pair(&tourByPlaces, 5), pair(&bins, 5)};
  for (int seed = 0; seed < 120; seed += kStride) {
    Generator g(seed);
    const auto [make, size] = families[seed % families.size()];
    const string xml = make(g, size);
    for (const Goal goal : {Goal::Best, Goal::Count}) {
      const Options plain = optionsOf({{"preset", "classic"}, {"globals", "basic"}}, goal);
      ASSERT_EQ(bySolver(xml, optionsOf({}, goal)), bySolver(xml, plain)) << xml;
    }
  }
}

// A Latin square of that order, with some cells given, which may clash.
string latinSquare(Generator& g, int order) {
  string text = tag("allDifferent", tag("matrix", "x[][]"));
  for (int given = 0; given < order; ++given)
    text += intension(cat(g.among({"eq", "eq", "ne"}), "(x[", g.between(0, order - 1), "][",
                          g.between(0, order - 1), "],", g.between(1, order), ")"));
  return wrap(tag(cat("array id=\"x\" size=\"[", order, "][", order, "]\""), cat("1..", order)),
              text, g.oneIn(3) ? tag("maximize", "add(x[0][0],x[1][1],x[1][0])") : "");
}

// A ruler whose distances are spelt out in each constraint.
string ruler(int marks, int length, const string& distance) {
  vector<string> distances;
  string text = tag("ordered", tag("list", "x[]") + tag("operator", "lt"));
  for (int i = 0; i < marks; ++i) {
    for (int j = 0; j < i; ++j) {
      const string own = cat(distance, "(x[", i, "],x[", j, "])");
      for (const string& other : distances) text += intension(cat("ne(", own, ",", other, ")"));
      distances.push_back(own);
    }
  }
  return wrap(array(marks, cat("0..", length)), text, tag("minimize", cat("x[", marks - 1, "]")));
}

TEST(Permutations, KeepTheAnswerAndTheCount) {
  for (int seed = 0; seed < 60; seed += kStride) {
    Generator g(seed);
    const string xml = latinSquare(g, 3 + seed % 3);
    for (const Goal goal : {Goal::Best, Goal::Count}) {
      Options options = optionsOf({}, goal);
      options.threads = 1 + seed % 2;
      ASSERT_EQ(bySolver(xml, options), bySolver(xml, optionsOf({{"preset", "classic"}}, goal)))
          << xml;
    }
  }
}

TEST(Permutations, GetADualVariableForEachValue) {
  EXPECT_EQ(presolved(wrap(array(5, "1..5"), tag("allDifferent", "x[]"))).variables(), 10);
  EXPECT_EQ(presolved(wrap(array(5, "1..6"), tag("allDifferent", "x[]"))).variables(), 5);
  EXPECT_EQ(presolved(wrap(array(200, "1..200"), tag("allDifferent", "x[]"))).variables(), 200);
}

TEST(Cliques, ALargeOneGetsAnAllDifferentOnlyIfThatReplacesItsConstraints) {
  const auto pairwise = [](const string& before, const string& after) {
    string constraints;
    for (int i = 0; i < 16; ++i)
      for (int j = 0; j < i; ++j)
        constraints += intension(cat(before, "x[", i, "],x[", j, "]", after));
    return presolved(wrap(array(16, "0..59"), constraints));
  };
  EXPECT_TRUE(has<flat::AllDifferent>(pairwise("ne(", ")")));
  EXPECT_FALSE(has<flat::AllDifferent>(pairwise("gt(dist(", "),1)")));
}

TEST(RepeatedTerms, ShareAVariableAndShowTheirAllDifferent) {
  for (const string distance : {"dist", "sub"}) {
    const FullProblem problem = presolved(ruler(7, 200, distance));
    EXPECT_LE(problem.variables(), 7 + 21 + 1) << distance;  // marks, distances and a constant
    EXPECT_TRUE(has<flat::AllDifferent>(problem)) << distance;
    EXPECT_EQ(bySolver(ruler(7, 200, distance), {}).optimum, 25);
    EXPECT_EQ(solve(ruler(7, 25, distance), {}, Goal::Count).solutions, 10);
  }
}

TEST(Machines, EachSpellingIsRecovered) {
  for (int seed = 0; seed < 20; ++seed) {
    Generator g(seed);
    const string xml = machines(g, 7);
    EXPECT_TRUE(has<flat::Cumulative>(presolved(xml))) << xml;
  }
}

TEST(Machines, AnOverloadNeedsNoSearch) {
  string pairs;
  for (int i = 0; i < 12; ++i)
    for (int j = 0; j < i; ++j)
      pairs += intension(cat("or(le(add(x[", i, "],", 90 + i, "),x[", j, "]),le(add(x[", j, "],",
                             90 + j, "),x[", i, "]))"));
  const Result result = solve(wrap(array(12, "0..1000"), pairs));
  EXPECT_EQ(result.status, Status::Unsatisfiable);
  EXPECT_EQ(result.nodes, 0);
}

TEST(Machines, DistancesMakeOneOnAnyDomain) {
  for (const int gap : {3, 30, 3000}) {
    string pairs;
    for (int i = 0; i < 11; ++i)
      for (int j = 0; j < i; ++j)
        pairs += intension(cat("ge(dist(x[", i, "],x[", j, "]),", gap, ")"));
    const Result result = solve(wrap(array(11, cat("1..", 10 * gap)), pairs));
    EXPECT_EQ(result.status, Status::Unsatisfiable) << gap;
    EXPECT_EQ(result.nodes, 0) << gap;
  }
}

TEST(Machines, TasksOfOneUnitAreAllDifferent) {
  const string tasks = tag("origins", "x[]") + tag("lengths", "1x4");
  const FullProblem problem = presolved(wrap(array(4, "0..9"), tag("noOverlap", tasks)));
  EXPECT_TRUE(has<flat::AllDifferent>(problem));
  EXPECT_FALSE(has<flat::Cumulative>(problem));
}

TEST(Machines, ATaskThatMeetsNoOtherStillCounts) {
  const string tasks = tag("origins", "x[]") + tag("lengths", "2 0 0");
  EXPECT_EQ(solve(wrap(array(3, "0..4"), tag("noOverlap", tasks)), {}, Goal::Count).solutions, 125);
}

TEST(Tours, ARingOrAPathOfPlacesGetsSuccessors) {
  for (int seed = 0; seed < 20; ++seed) {
    Generator g(seed);
    const string xml = tourByPlaces(g, 7);
    EXPECT_TRUE(has<flat::Circuit>(presolved(xml))) << xml;
  }
}

TEST(Tours, LegsWithDifferentPricesAreLeftAlone) {
  const auto isRecovered = [](const string& last) {
    const string legs = "dist(x[0],x[1]) dist(x[1],x[2]) dist(x[2],x[3]) " + last;
    return has<flat::Circuit>(presolved(
        wrap(array(4, "0..3"), tag("allDifferent", "x[]"), tag("minimize type=\"sum\"", legs))));
  };
  EXPECT_TRUE(isRecovered("dist(x[3],x[0])"));
  EXPECT_FALSE(isRecovered("mul(2,dist(x[3],x[0]))"));
}

TEST(Tours, SubtourCutsProveThirtyCities) {
  Generator g(2);
  const Result result = solve(tourBySuccessors(g, 30));
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_LT(result.conflicts, 20'000);
}

TEST(Guards, TheLoadsBoundTheBinsInUse) {
  const string packing = tag("list", "x[]") + tag("sizes", "31 32 33 34 35 36 37 38 39 40") +
                         tag("condition", "(le,100)");
  const string goal = tag("minimize type=\"nValues\"", "x[]");
  EXPECT_EQ(presolved(wrap(array(10, "0..9"), tag("binPacking", packing), goal)).costRange.lo, 4);
}

TEST(Scheduler, TheFirstScheduleNeedsNoSearch) {
  string text = tag("cumulative", tag("origins", "x[]") + tag("lengths", "3x500") +
                                      tag("heights", "2x500") + tag("condition", "(le,5)"));
  for (int i = 7; i < 500; ++i) text += intension(cat("le(add(x[", i, "],3),x[", i - 7, "])"));
  const Result result = solve(wrap(array(500, "0..100000"), text));
  EXPECT_EQ(result.status, Status::Satisfiable);
  EXPECT_EQ(result.conflicts, 0);
  EXPECT_LT(result.nodes, 500);  // the tree searches begin, but none reaches a leaf
}

TEST(Counting, FirstAsksWhetherThereIsAnySolution) {
  string pigeons;
  for (int i = 0; i < 14; ++i) {
    pigeons += tag(
        "sum", tag("list", cat("x[", 13 * i, "..", 13 * i + 12, "]")) + tag("condition", "(ge,1)"));
    const auto inHole = [&](int pigeon) { return cat("x[", 13 * pigeon + i % 13, "]"); };
    pigeons += tag(
        "sum", tag("list", joined(mapped(numbersBelow(14), inHole))) + tag("condition", "(le,1)"));
  }
  const Result result = solve(wrap(array(14 * 13, "0 1"), pigeons), {}, Goal::Count);
  EXPECT_EQ(result.status, Status::Unsatisfiable);
  EXPECT_LT(result.conflicts, 100'000);
}

}  // namespace
}  // namespace mini::test
