#include <gtest/gtest.h>

#include "extras/techniques/presolve/definitions.h"
#include "extras/techniques/presolve/passes.h"
#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(Clausify, TablesAndSumsLoseNoPruning) {
  const auto tableOrSum = [](Generator& g) {
    g.declare(1, 5);
    g.declare(3, 2);
    return g.oneIn(2) ? g.table(g.between(2, 4)) : g.sum(g.between(1, 4), "le", 5);
  };
  audit({.propagator = "clause",
         .claimed = Consistency::Arc,
         .constraints = tableOrSum,
         .seeds = 300,
         .presolve = [](FullProblem& problem) {
           apply({"clauses", restateAsClauses}, problem, {});
         }});
}

TEST(Aliases, EqualVariablesBecomeOne) {
  const string constraints = intension("eq(x[0],x[2])") + intension("ge(x[2],4)");
  FullProblem problem = flattenAll(instanceOf(wrap(array(3, "0..9"), constraints)));
  apply({"", mergeAliases}, problem, {});
  EXPECT_EQ(problem.aliases, (vector{0, 1, 0}));
  EXPECT_EQ(problem.domains[0].hull(), (Range{4, 9}));
  EXPECT_TRUE(problem.primitives.empty());
}

TEST(Aliases, DisjointDomainsEndTheWork) {
  const string variables = R"(<var id="y"> 100..2000000000 </var>)" + array(3, "0..20");
  const string table = tag("extension", tag("list", "x[]") + tag("supports", "(1,2,3)(4,5,6)"));
  FullProblem problem = flattenAll(instanceOf(wrap(variables, table + intension("eq(x[0],y)"))));
  apply({"", mergeAliases}, problem, {});
  ASSERT_TRUE(problem.contradiction);
  const Posted posted(problem);
  EXPECT_TRUE(posted.engine.refuted());
  EXPECT_FALSE(posted.engine.domain(0).listed());
}

TEST(Cliques, TheCostJoinsNone) {
  const string goal = tag("minimize type=\"maximum\"", "add(x[0],1) add(x[1],1)");
  EXPECT_EQ(solve(wrap(array(2, "0..1"), intension("ne(x[0],x[1])"), goal)).bound, 2);
}

TEST(Cliques, TwoGivensOfASquareDifferToo) {
  const string variables = array(2, "0..3") + tag("var id=\"a\"", "0") + tag("var id=\"b\"", "1");
  string tables;
  for (const char* list : {"x[]", "x[0] a", "x[0] b", "x[1] a", "x[1] b", "a b"})
    tables += tag("extension", tag("list", list) + tag("conflicts", "(0,0)(1,1)(2,2)(3,3)"));
  const FullProblem problem = flattenAll(instanceOf(wrap(variables, tables)));
  Work work;
  Budget budget(work);
  EXPECT_EQ(findCliques(problem, budget), (Cliques{{0, 1, 2, 3}}));
}

TEST(Cliques, ATriangleOfDifferencesIsOne) {
  const string edges = intension("ne(x[0],x[1])") + intension("ne(x[1],x[2])") +
                       intension("ne(x[0],x[2])");
  const FullProblem problem = flattenAll(instanceOf(wrap(array(3, "5..7"), edges)));
  Work work;
  Budget budget(work);
  EXPECT_EQ(findCliques(problem, budget), (Cliques{{0, 1, 2}}));
}

string parities(Generator& g, Value variables, Value equations) {
  g.declarePlain(variables, 2);
  string constraints;
  for (Value i = 0; i < equations; ++i) {
    const string odd = cat("xor(", joined(mapped(g.scope(g.between(2, 4)), Generator::name), ","),
                           ")");
    constraints += intension(g.oneIn(2) ? odd : cat("not(", odd, ")"));
  }
  return g.xml(constraints);
}

TEST(Parity, EliminationKeepsEverySolution) {
  for (int seed = 0; seed < 100; seed += kStride) {
    Generator g(seed);
    const string xml = parities(g, 9, g.between(4, 9));
    EXPECT_EQ(bySolver(xml, optionsOf({}, Goal::Count)), byEnumeration(xml, Goal::Count)) << xml;
  }
}

TEST(Parity, AnInconsistentSystemNeedsNoSearch) {
  Generator g(1);
  const Result result = solve(parities(g, 60, 90));
  EXPECT_EQ(result.status, Status::Unsatisfiable);
  EXPECT_EQ(result.nodes, 0);
}

TEST(Counts, ARowOfLikeWeightsImpliesOne) {
  const string row = tag("list", "x[]") + tag("coeffs", "38 -36 44 35");
  FullProblem problem = flattenAll(
      instanceOf(wrap(array(4, "0 1"), tag("sum", row + tag("condition", "(le,64)")))));
  apply({"", deriveCounts}, problem, {});
  ASSERT_EQ(problem.primitives.size(), 2);
  const flat::Linear& count = *problem.primitives[1].as<flat::Linear>();
  EXPECT_EQ(mapped(count.terms, &Term::coeff), (vector<Value>{1, -1, 1, 1}));
  EXPECT_EQ(count.constant, 1);
}

TEST(Definitions, FollowFlagsAndMaximaInAnyOrderOfDeclaration) {
  const string total = intension("eq(x[0],add(max(x[1],x[2]),lt(x[1],x[3]),eq(x[2],7)))");
  const string variables = R"(<array id="x" size="[4]"> <domain for="x[0]"> 0..20000 </domain>
                              <domain for="others"> 0..9999 </domain> </array>)";
  const FullProblem problem = flattenAll(instanceOf(wrap(variables, total)));
  EXPECT_EQ(Definitions(problem).inputs(), (vector{1, 2, 3}));
}

TEST(Definitions, AProductIsNoInput) {
  const FullProblem problem = flattenAll(
      instanceOf(wrap(array(3, "0..1"), intension("eq(x[2],mul(x[0],x[1]))"))));
  const Definitions definitions(problem);
  EXPECT_EQ(definitions.inputs(), (vector{0, 1}));
  EXPECT_EQ(definitions.resultOf(0).lookup->find([&](int i) {
    return std::array<Value, 3>{1, 1, 0}[i];
  }),
            1);
}

}  // namespace
}  // namespace mini::test
