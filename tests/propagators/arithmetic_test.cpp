#include "propagators/arithmetic.h"

#include <gtest/gtest.h>

#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(Sum, AnInequalityIsArcConsistent) {
  const auto inequality = [](Generator& g) {
    g.declare(4, g.between(2, 4));
    const Value largest = g.oneIn(3) ? 1'000'000'000'000 : 5;
    return g.sum(g.between(1, 4), g.among({"lt", "le", "ge", "gt"}), largest, true);
  };
  audit({.propagator = "sum", .claimed = Consistency::Arc, .constraints = inequality});
}

TEST(Sum, AnEquationKeepsItsSolutions) {
  const auto equation = [](Generator& g) {
    g.declare(5, 4);
    return g.sum(g.between(3, 5), "eq", 4, true);
  };
  audit({.propagator = "sum", .constraints = equation});
}

TEST(NotEqual, IsArcConsistent) {
  const auto disequation = [](Generator& g) {
    g.declare(3, 5);
    return g.sum(g.between(1, 3), "ne", 3);
  };
  audit({.propagator = "not-equal", .claimed = Consistency::Arc, .constraints = disequation});
}

TEST(NotEqual, ALongOneBecomesASum) {
  const auto disequation = [](Generator& g) {
    g.declare(3, 4);
    g.declarePlain(100, 1);
    return g.sum(103, "ne", 2);
  };
  audit({.propagator = "sum", .constraints = disequation, .seeds = 20});
}

TEST(Difference, IsArcConsistent) {
  const auto difference = [](Generator& g) {
    for (const Value size : {6, 7, 7}) g.declarePlain(1, size, g.oneIn(2) ? 1 : 15);
    const string sum = cat("eq(add(x0,x1),add(x2,", g.between(-2, 2), "))");
    return intension(g.among({"eq(x2,dist(x0,x1))", "eq(sub(x0,x1),x2)", sum}));
  };
  audit({.propagator = "difference", .claimed = Consistency::Arc, .constraints = difference});
}

// It is posted by hand, because flattening would tabulate domains small enough to enumerate.
TEST(Arithmetic, KeepsItsSolutions) {
  for (int seed = 0; seed < 200; seed += kStride) {
    Generator g(seed);
    g.declare(3, 6);
    const Op op = g.any<Op>({Op::Mul, Op::Div, Op::Mod, Op::Pow, Op::Dist});
    Posted posted(flattenAll(instanceOf(g.xml(""))));
    posted.engine.add<Arithmetic>(flat::Arithmetic{op, 0, 1, 2});
    const string xml = g.xml(intension(cat("eq(x2,", operatorOf(op).name, "(x0,x1))")));
    audit(posted.context, instanceOf(xml), Consistency::Any, seed);
  }
}

}  // namespace
}  // namespace mini::test
