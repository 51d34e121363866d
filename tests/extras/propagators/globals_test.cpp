#include "tests/support/globals.h"

#include <gtest/gtest.h>

#include "extras/globals/flat/evaluation.h"
#include "extras/techniques/local_search/tour_moves.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

const Switches kFull = {{"globals", "full"}};

// Four tasks with windows of their own. One length, one height and the limit may be variables.
string resource(Generator& g, Value limit) {
  vector<string> starts;
  vector<string> lengths;
  vector<string> heights;
  for (int i = 0; i < 4; ++i) {
    const Value release = g.between(-2, 3);
    starts.push_back(g.declareRange(release, release + g.between(1, 5)));
    lengths.push_back(cat(g.between(1, 3)));
    heights.push_back(cat(g.between(1, limit)));
  }
  if (g.oneIn(3)) lengths[0] = g.oneIn(4) ? starts[1] : g.declareRange(g.between(-1, 1), 2);
  if (g.oneIn(3)) heights[g.between(0, 1)] = g.declareRange(0, limit);
  const string most = g.oneIn(4) ? g.declareRange(limit - 1, limit) : cat(limit);
  return tag("cumulative", tag("origins", joined(starts)) + tag("lengths", joined(lengths)) +
                               tag("heights", joined(heights)) +
                               tag("condition", cat("(le,", most, ")")));
}

TEST(TimeTable, AloneDecidesACumulative) {
  audit({.propagator = "time-table",
         .constraints = [](Generator& g) { return resource(g, 3); },
         .switches = {{"globals", "basic"}},
         .seeds = 60});
}

TEST(Disjunctive, ItsPruningAndItsReasonsLoseNoSolution) {
  audit({.propagator = "disjunctive",
         .constraints = [](Generator& g) { return resource(g, g.oneIn(4) ? 2 : 1); },
         .switches = kFull});
}

TEST(EnergyCheck, ItsPruningAndItsReasonsLoseNoSolution) {
  audit({.propagator = "energy",
         .constraints = [](Generator& g) { return resource(g, 2); },
         .switches = kFull});
}

TEST(Extremum, ItsPruningAndItsReasonsLoseNoSolution) {
  const auto extremum = [](Generator& g) {
    const auto item = [&](int /*i*/) {
      const Value least = g.between(-1, 0);
      return g.declareRange(least, least + 1);
    };
    const string items = joined(mapped(numbersBelow(9), item));  // too many for a table
    const string result = g.declareRange(-2, 2);
    const string condition = tag("condition", cat("(eq,", result, ")"));
    return tag(g.among({"minimum", "maximum"}), tag("list", items) + condition);
  };
  audit({.propagator = "extremum", .constraints = extremum, .seeds = 20});
}

string windows(const vector<string>& domains) {
  return joined(mapped(numbersBelow(domains.size()),
                       [&](int i) { return tag(cat("var id=\"s", i, "\""), domains[i]); }));
}

TEST(Extremum, ATieStillBoundsTheResult) {
  const string least = tag("minimum", tag("list", "s0 s1") + tag("condition", "(eq,s2)"));
  const Bench bench(wrap(windows({"0..900", "0..900", "0..900"}),
                         least + intension("ge(s0,7)") + intension("ge(s1,7)")),
                    {});
  EXPECT_EQ(bench.engine.domain(2).min, 7);
}

// Neither of the two short tasks is known to come before the long one, but they cannot both wait.
TEST(Disjunctive, FindsAnEdgeThatNoPairShows) {
  const string tasks = tag("origins", "s0 s1 s2") + tag("lengths", "4 3 3");
  const string xml = wrap(windows({"0..20", "1..6", "1..6"}), tag("noOverlap", tasks));
  EXPECT_EQ(Bench(xml, kFull).engine.domain(0).min, 7);
  EXPECT_EQ(Bench(xml, {{"globals", "basic"}}).engine.domain(0).min, 0);
}

// The example of Vilím, Barták and Čepek (2004), which edge finding misses.
TEST(Disjunctive, AddsUpDetectablePrecedences) {
  const string tasks = tag("origins", "s0 s1 s2") + tag("lengths", "11 10 5");
  const string xml = wrap(windows({"0..14", "1..17", "14..30"}), tag("noOverlap", tasks));
  EXPECT_EQ(Bench(xml, kFull).engine.domain(2).min, 21);
}

TEST(EnergyCheck, RaisesTheLimitToTheDensestWindow) {
  const string tasks = tag("origins", "x[]") + tag("lengths", "2x9") + tag("heights", "3x9");
  const Bench bench(wrap(array(9, "0..8") + windows({"0..99"}),
                         tag("cumulative", tasks + tag("condition", "(le,s0)"))),
                    kFull);
  EXPECT_EQ(bench.engine.domain(9).min, 6);
}

TEST(TimeTable, CrossesAPlateauInOneStep) {
  const string tasks = tag("origins", "s0 s1") + tag("lengths", "1000000000 1");
  Bench bench(wrap(windows({"0", "0..2000000000"}), tag("noOverlap", tasks)),
              {{"globals", "basic"}});
  EXPECT_EQ(bench.engine.domain(1).min, 1'000'000'000);
  EXPECT_LT(bench.engine.activity().at("time-table").calls, 5);
}

// Some arcs are missing, and about half of the nodes must be on the tour.
string sparseCircuit(Generator& g) {
  g.declarePlain(5, 5);
  string text = tag("circuit", Generator::list({0, 1, 2, 3, 4}));
  for (int from = 0; from < 5; ++from)
    for (int to = 0; to < 5; ++to)
      if (g.oneIn(from == to ? 2 : 4)) text += intension(cat("ne(x", from, ",", to, ")"));
  return text;
}

TEST(Circuit, ItsPruningAndItsReasonsLoseNoSolution) {
  audit({.propagator = "circuit-paths",
         .constraints = sparseCircuit,
         .switches = {{"globals", "basic"}, {"alldiff", "value"}},
         .seeds = 60});
}

TEST(Circuit, TwoIslandsHaveNoTour) {
  const string islands = windows({"1 2", "0 2", "0 1 3", "4 5", "3 5", "3 4"});
  EXPECT_EQ(solve(wrap(islands, tag("circuit", "s0 s1 s2 s3 s4 s5"))).status,
            Status::Unsatisfiable);
}

TEST(BoxesAndLists, TheirPruningAndTheirReasonsLoseNoSolution) {
  for (const auto& [propagator, name] :
       {pair("boxes", "noOverlap"), pair("alldiff-lists", "lists")}) {
    const auto constraints = [tag = name](Generator& g) {
      g.declare(5, 3);
      return randomGlobal(g, tag);
    };
    audit({.propagator = propagator, .constraints = constraints});
  }
}

TEST(TourMoves, KeepATourATour) {
  const FullPrimitive circuit = FullPrimitive{flat::Circuit{numbersBelow(7)}};
  Generator g(0);
  vector<int> next = {1, 2, 3, 0, 4, 5, 6};
  std::set<vector<int>> seen;
  for (int move = 0; move < 50'000; ++move) {
    vector<int> moved = next;
    redirect(moved, static_cast<int>(g.between(0, 6)), static_cast<int>(g.between(0, 6)),
             g.between(0, 3));
    ASSERT_EQ(countDistinct(moved), 7);
    ASSERT_EQ(violationOf(circuit, vector<Value>(moved.begin(), moved.end())), 0);
    if (moved != numbersBelow(7)) next = moved;
    seen.insert(next);
  }
  EXPECT_GT(seen.size(), 2000);  // of 2,365
}

}  // namespace
}  // namespace mini::test
