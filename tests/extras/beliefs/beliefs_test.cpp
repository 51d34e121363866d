#include "extras/techniques/beliefs/beliefs.h"

#include <gtest/gtest.h>

#include "extras/techniques/beliefs/belief_search.h"
#include "tests/support/answers.h"
#include "tests/support/bench.h"

namespace mini::test {
namespace {

Beliefs beliefsOf(const Bench& bench) {
  vector<const FullPrimitive*> primitives;
  for (const FullPrimitive& p : bench.problem.primitives)
    if (cellsOfSender(p, bench.problem) > 0) primitives.push_back(&p);
  return {bench.context, primitives};
}

// How far the belief in a favourite value can be from its part of the solutions that are left.
double worstError(Beliefs& beliefs, const Bench& bench) {
  vector<vector<Value>> solutions = enumerate(bench.instance);
  std::erase_if(solutions, [&](const vector<Value>& values) {
    const auto isGone = [&](Var x) {
      return bench.engine.isFalse(bench.engine.equals(x, values[x]));
    };
    return any_of(numbersBelow(values.size()), isGone);
  });
  beliefs.update(20);
  double worst = 0;
  EXPECT_FALSE(beliefs.favourites().empty());
  for (const Beliefs::Favourite& favourite : beliefs.favourites()) {
    const Var x = favourite.atom.var;
    if (x >= bench.instance.variables()) continue;
    const Value v = bench.engine.domain(x).value(favourite.atom.index);
    const auto uses = ranges::count(solutions, v, [&](const auto& values) { return values[x]; });
    worst = std::max(worst, std::abs(favourite.belief - real(uses) / real(solutions.size())));
  }
  return worst;
}

string extension(const string& list, const string& kind, const string& tuples) {
  return tag("extension", tag("list", list) + tag(kind, tuples));
}

TEST(Beliefs, AreExactOnATreeAlsoAfterBacktracking) {
  const string constraints =
      extension("x[0] x[1] x[2]", "supports", "(0,*,1)(1,0,0)(1,2,2)(2,1,*)(2,2,0)") +
      extension("x[2] x[3]", "conflicts", "(0,0)(1,0)(2,1)") + intension("le(x[1],x[4])") +
      tag("element", tag("list", "x[3] x[5] x[6]") + tag("index", "x[7]") + tag("value", "x[8]")) +
      intension("or(eq(x[8],0),ge(x[9],2))");
  Bench bench(wrap(array(10, "0..2"), constraints));
  Beliefs beliefs = beliefsOf(bench);
  EXPECT_LT(worstError(beliefs, bench), 1e-3);
  bench.engine.decide({0, Rel::Ne, 2});
  ASSERT_TRUE(bench.engine.propagate());
  EXPECT_LT(worstError(beliefs, bench), 1e-3);
  bench.engine.backtrack(0);
  EXPECT_LT(worstError(beliefs, bench), 1e-3);
}

TEST(Beliefs, AreCloseOnASumAndOnAnAllDifferent) {
  const auto sum = [](const string& condition) {
    return tag("sum",
               tag("list", "x[]") + tag("coeffs", "1 2 -1 2 1 3") + tag("condition", condition));
  };
  const string skewed = intension("le(x[0],2)") + intension("le(x[1],3)") + intension("ge(x[2],2)");
  for (const string& constraints :
       {sum("(eq,15)"), sum("(le,16)"), sum("(ge,24)"), tag("allDifferent", "x[]") + skewed,
        tag("allDifferent", "x[0..3]") + skewed}) {
    const Bench bench(wrap(array(6, "0..5"), constraints));
    Beliefs beliefs = beliefsOf(bench);
    EXPECT_LT(worstError(beliefs, bench), 0.06) << constraints;
  }
}

TEST(Beliefs, StayNumbersAtExtremeValues) {
  const string sum = tag("sum", tag("list", "x[] y") + tag("coeffs", "2000000000 1 -1 7 3 1") +
                                    tag("condition", "(le,5)"));
  const string variables = array(5, "-3..4") + tag("var id=\"y\"", "-2000000000..2000000000") +
                           tag("array id=\"z\" size=\"[2]\"", "1000000000 1000000001");
  const Bench bench(wrap(variables, sum + intension("ne(add(mul(z[0],x[0]),mul(z[1],x[1]),y),0)")));
  Beliefs beliefs = beliefsOf(bench);
  beliefs.update(5);
  EXPECT_FALSE(beliefs.favourites().empty());
  for (const Beliefs::Favourite& favourite : beliefs.favourites()) {
    EXPECT_GT(favourite.belief, 0);
    EXPECT_LE(favourite.belief, 1);
  }
}

// Random conflicts that spare one hidden solution, and are too many for any other.
string hiddenSolution(int seed, int variables, Value size, int tables) {
  Generator g(seed);
  g.declarePlain(variables, size);
  string constraints;
  for (int i = 0; i < tables; ++i) {
    const vector<Value> xy = g.scope(2);
    string tuples;
    for (Value pair = 0; pair < size * size; ++pair) {
      const bool isHidden = pair == g.planted()[xy[0]] * size + g.planted()[xy[1]];
      if (!isHidden && g.oneIn(4)) tuples += cat("(", pair / size, ",", pair % size, ")");
    }
    constraints += extension(Generator::list(xy), "conflicts", tuples);
  }
  return g.xml(constraints);
}

TEST(Beliefs, LeadStraightToAHiddenSolution) {
  for (int seed = 0; seed < 3; ++seed) {
    Bench bench(hiddenSolution(seed, 50, 12, 700), {});
    const unique_ptr<Arm> arm = beliefSearch(bench.workspace).at(0).make(bench.workspace);
    bench.takeTurn(*arm, 1e8);
    EXPECT_TRUE(bench.context.incumbent.exists());
    EXPECT_EQ(bench.context.conflicts, 0);
  }
}

TEST(Beliefs, ChangeNoAnswer) {
  int finished = 0;
  for (int seed = 0; seed < 300; seed += kStride) {
    Generator g(seed);
    const string xml = g.mixed(g.between(4, 7), 4, g.between(2, 7), seed % 3 == 0);
    ASSERT_EQ(byArm(xml, Goal::Best, "beliefs", &finished), byEnumeration(xml, Goal::Best)) << xml;
  }
  EXPECT_GT(finished, 100 / kStride);
}

}  // namespace
}  // namespace mini::test
