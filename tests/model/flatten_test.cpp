#include <gtest/gtest.h>

#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(Flatten, EveryOperatorKeepsItsSolutions) {
  const auto predicate = [](Generator& g) {
    g.declare(3, 4);
    return intension(g.predicate(3));
  };
  audit({.propagator = "compact-table", .constraints = predicate, .seeds = 300});
}

// More than eight variables are never tabulated, so padding reaches the decompositions.
string paddedPredicate(Generator& g) {
  g.declare(2, 5);
  g.declarePlain(9, 1);
  string text = g.predicate(3);
  for (size_t at = text.find('x'); at != string::npos; at = text.find('x', at + 1)) {
    if (std::isdigit(text[at + 1]) == 0) continue;
    const string operand = g.oneIn(2) ? "add(x0,x2,x3,x4,x5,x6,x7,x8,x9,x10)" : "x1";
    text.replace(at, text.find_first_of(",)", at) - at, operand);
    at += operand.size();
  }
  return intension(text);
}

TEST(Flatten, DecompositionsKeepTheirSolutions) {
  audit({.propagator = "sum", .constraints = paddedPredicate, .seeds = 400});
}

TEST(Flatten, ReasonsHoldWhenConstraintsInteract) {
  const auto several = [](Generator& g) {
    g.declare(6, 4);
    string constraints;
    for (int i = 0; i < 4; ++i) constraints += g.plantedConstraint();
    return constraints;
  };
  audit({.propagator = "sum", .constraints = several, .seeds = 100});
}

TEST(Powers, OneThatCouldOverflowIsCapped) {
  const auto count = [](const string& domain, const string& predicate) {
    return solve(wrap(array(2, domain), intension(predicate)), {}, Goal::Count).solutions;
  };
  EXPECT_EQ(count("0..1000", "eq(x[0],pow(2,x[1]))"), 10);
  EXPECT_EQ(count("0..99", "gt(pow(2,x[0]),1000)"), 90 * 100);
  EXPECT_EQ(count("-99..99", "eq(pow(x[0],x[1]),-27)"), 2);
  EXPECT_EQ(count("-70..70", "ge(pow(x[0],x[1]),0)") + count("-70..70", "lt(pow(x[0],x[1]),0)"),
            141 * 141 - 70);
  EXPECT_EQ(
      count("-70..70", "not(lt(pow(x[0],x[1]),0))") + count("-70..70", "lt(pow(x[0],x[1]),0)"),
      141 * 141);
  EXPECT_EQ(count("1..1000000000", "eq(add(pow(x[0],3),pow(x[1],3)),1729)"), 4);
}

TEST(Products, OneThatCouldOverflowIsCapped) {
  const auto count = [](int size, const string& domain, const string& predicate) {
    return solve(wrap(array(size, domain), intension(predicate)), {}, Goal::Count).solutions;
  };
  EXPECT_EQ(count(2, "2..2147483647", "eq(mul(x[0],x[1]),1022117)"), 2);  // 1009 * 1013
  EXPECT_EQ(count(2, "-2147483647..2147483647", "eq(add(sqr(x[0]),sqr(x[1])),25)"), 12);
  EXPECT_EQ(count(3, "1..2000000000", "le(mul(x[0],x[1],x[2]),4)"), 13);
  EXPECT_EQ(count(3, "-2000000000 0 2000000000", "eq(mul(x[0],x[1],x[2]),0)"), 27 - 8);
  EXPECT_EQ(count(3, "-2000000000 0 2000000000", "lt(mul(x[0],x[1],x[2]),-5)"), 4);
}

TEST(Undefined, MakesTheNearestComparisonFalse) {
  const auto count = [](const string& predicate) {
    return solve(wrap(array(2, "0..2"), intension(predicate)), {}, Goal::Count).solutions;
  };
  EXPECT_EQ(count("eq(div(x[0],x[1]),1)"), 2);
  EXPECT_EQ(count("ne(div(x[0],x[1]),1)"), 4);
  EXPECT_EQ(count("not(eq(div(x[0],x[1]),1))"), 7);
  EXPECT_EQ(count("or(eq(x[1],0),eq(div(x[0],x[1]),1))"), 5);
  EXPECT_EQ(count("eq(if(eq(x[1],0),0,mod(x[0],x[1])),0)"), 8);
}

TEST(Flattening, ABinaryConstraintOfManyPairsStaysWhole) {
  const string xml = wrap(array(2, "0..999"), intension("eq(mod(mul(x[0],x[1]),1000),999)"));
  const Options options = optionsOf({{"preset", "default"}}, Goal::Propagate);
  const string domain = Solver(Model::parse(xml), options).solve().domains.at(0);
  EXPECT_TRUE(domain.starts_with("x[0] 1 3 7 9 11 13 17 ")) << domain;
}

TEST(Flattening, AUnaryTableKeepsItsRanges) {
  const string table = tag("extension", tag("list", "x[0]") + tag("conflicts", "5 10..19"));
  const FullProblem problem = flattenAll(instanceOf(wrap(array(1, "0..9999"), table)));
  EXPECT_TRUE(problem.primitives.empty());
  EXPECT_EQ(problem.domains[0].ranges(), (vector<Range>{{0, 4}, {6, 9}, {20, 9999}}));
}

TEST(Space, RefusesACostBeyondTheLimit) {
  const Draft draft = {.domains = {{0, 3}}, .costs = {{{{kMaxMagnitude / 2, 0}}}}};
  EXPECT_THROW(Space{draft}, TooLarge);
}

// Bounds on a minimum could not make a hole in the distance.
TEST(Tabulator, AFunctionOfOneRepeatedPartIsATableOverThat) {
  const string ring = "min(dist(x[0],x[1]),sub(100,dist(x[0],x[1])))";
  const string xml = wrap(array(3, "0..99"), intension(cat("eq(x[2],", ring, ")")));
  const FullProblem problem = flattenAll(instanceOf(xml));
  ASSERT_EQ(problem.primitives.size(), 2);
  EXPECT_EQ(problem.primitives[0].as<flat::Arithmetic>()->op, Op::Dist);
  EXPECT_EQ(problem.primitives[1].as<flat::Extension>()->table->size(), 100);
  EXPECT_EQ(solve(xml, {}, Goal::Count).solutions, 100 * 100);
}

TEST(Tabulator, ARepeatedPartKeepsTheSolutions) {
  const vector<string> ops = {"min", "max", "dist", "mul", "div", "mod", "sub"};
  for (int seed = 0; seed < 40; seed += kStride) {
    Generator g(seed);
    const string part = cat(g.among(ops), "(x[0],x[1])");
    const string inner = cat(g.among(ops), "(", g.between(-9, 40), ",", part, ")");
    const string whole = cat(g.among(ops), "(", part, ",", inner, ")");
    const string sum = tag("list", whole + " x[0]") +
                       tag("condition", cat("(", g.comparison(), ",7)"));
    const string xml = wrap(array(2, "-36..36"), tag("sum", sum));
    EXPECT_EQ(bySolver(xml, optionsOf({}, Goal::Count)), byEnumeration(xml, Goal::Count)) << xml;
  }
}

TEST(Tabulator, ExpressionsOfOneShapeShareATable) {
  const string both = intension("gt(mul(x[0],x[1]),2)") + intension("gt(mul(x[2],x[0]),2)");
  const FullProblem problem = flattenAll(instanceOf(wrap(array(3, "0..2"), both)));
  ASSERT_EQ(problem.primitives.size(), 2);
  EXPECT_EQ(problem.primitives[0].as<flat::Extension>()->table->size(), 1);
  EXPECT_EQ(problem.primitives[0].as<flat::Extension>()->table,
            problem.primitives[1].as<flat::Extension>()->table);
}

}  // namespace
}  // namespace mini::test
