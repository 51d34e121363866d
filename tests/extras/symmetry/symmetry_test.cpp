#include <gtest/gtest.h>

#include "extras/techniques/symmetry/breaking.h"
#include "model/checker.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

vector<Symmetry> symmetriesIn(const string& xml) {
  FullProblem problem = flattenAll(instanceOf(xml));
  problem.originalVariables = problem.variables();
  problem.originalPrimitives = problem.primitives.size();
  Work work;
  Budget budget(work);
  const ColouredGraph graph = graphOf(problem, budget);
  SwapSearch search(graph, budget);
  while (search.tryNextVertex()) work.pollIfDue();
  return symmetriesOf(problem, graph, search.swaps());
}

// How many solutions the breaking keeps. Each solution's canonical form must be among them.
size_t keptOf(const string& xml) {
  const vector<Symmetry> symmetries = symmetriesIn(xml);
  size_t kept = 0;
  for (vector<Value> values : enumerate(instanceOf(xml))) {
    Bench bench(xml);
    Engine& engine = bench.engine;
    breakSymmetries(symmetries, bench.context);
    for (Var x = 0; x < ssize(values); ++x) engine.post(engine.equals(x, values[x]));
    const bool isKept = engine.propagate();
    const vector<Value> before = values;
    canonicalise(symmetries, values);
    EXPECT_EQ(isKept, values == before);
    EXPECT_EQ(findFault(instanceOf(xml), {values}), nullopt);
    if (isKept) ++kept;
  }
  return kept;
}

TEST(Symmetry, InterchangeableValuesFirstAppearInOrder) {
  string path;
  for (int i = 0; i < 3; ++i) path += intension(cat("ne(x[", i, "],x[", i + 1, "])"));
  const string pin = tag("extension", tag("list", "x[0] x[2]") + tag("supports", "(*,*)"));
  EXPECT_EQ(keptOf(wrap(array(4, "5..8"), path + pin + intension("ne(x[0],x[2])"))), 3);
}

TEST(Symmetry, InterchangeableVariablesAreSorted) {
  const string sum = tag("sum", tag("list", "x[]") + tag("condition", "(eq,5)"));
  EXPECT_EQ(keptOf(wrap(array(5, "0..5"), sum)), 7);  // the partitions of 5
}

TEST(Symmetry, BoxesOfUnlikeShapesAreNotSwapped) {
  const string boxes = tag("origins", "(x[0],x[1])(x[2],x[3])") + tag("lengths", "(1,2)(3,1)");
  const string xml = wrap(array(4, "0..2"), tag("noOverlap", boxes));
  EXPECT_EQ(keptOf(xml), enumerate(instanceOf(xml)).size());
}

TEST(Symmetry, ALongChainOverManyValuesIsCutShort) {
  const vector<Symmetry> symmetries = symmetriesIn(
      wrap(array(3000, "0..2999"), tag("allDifferent", "x[]")));
  EXPECT_GT(symmetries.size(), 1000);
  EXPECT_LT(symmetries.size(), 1500);
}

TEST(Symmetry, AMatrixHasItsRowsAndColumnsOrdered) {
  const string matrix = R"(<array id="x" size="[3][4]"> 0 1 </array>)";
  string sums;
  for (const char* line : {"x[0][]", "x[1][]", "x[2][]", "x[][0]", "x[][1]", "x[][2]", "x[][3]"})
    sums += tag("sum", tag("list", line) + tag("condition", "(le,2)"));
  EXPECT_EQ(symmetriesIn(wrap(matrix, sums)).size(), 2 + 3);
  const auto isOrdered = [](const vector<Value>& v) {
    const auto row = [&](int i) { return vector(v.begin() + 4L * i, v.begin() + 4L * i + 4); };
    const auto column = [&](int j) { return vector{v[j], v[4 + j], v[8 + j]}; };
    return ranges::is_sorted(mapped(numbersBelow(3), row)) &&
           ranges::is_sorted(mapped(numbersBelow(4), column));
  };
  EXPECT_EQ(keptOf(wrap(matrix, sums)),
            ranges::count_if(enumerate(instanceOf(wrap(matrix, sums))), isOrdered));
  EXPECT_EQ(solve(wrap(matrix, sums), {}, Goal::Count).solutions,
            enumerate(instanceOf(wrap(matrix, sums))).size());
}

TEST(Symmetry, AnEasyProblemIsSolvedBeforeAnyIsSought) {
  std::ostringstream trace;
  Options options;
  options.trace = &trace;
  Solver(Model::parse(queens(4)), options).solve();
  EXPECT_EQ(trace.str().find("symmetry"), string::npos);
}

// Colour refinement cannot tell two triangles from a hexagon.
TEST(Symmetry, WhatOnlyLooksAlikeIsNotSwapped) {
  string edges;
  for (const auto& [first, length] : {pair(0, 3), pair(3, 3), pair(6, 6)})
    for (int i = 0; i < length; ++i)
      edges += intension(cat("le(add(x[", first + i, "],x[", first + (i + 1) % length, "]),1)"));
  const vector<Symmetry> symmetries = symmetriesIn(wrap(array(12, "0 1"), edges));
  EXPECT_GE(symmetries.size(), 5);
  for (const Symmetry& symmetry : symmetries)
    for (const Symmetry::Move& move : symmetry.moves) EXPECT_EQ(move.var < 6, move.source < 6);
}

}  // namespace
}  // namespace mini::test
