#include "extras/relaxation/relaxation.h"

#include <gtest/gtest.h>

#include "tests/support/bench.h"

namespace mini::test {
namespace {

// A sum over all variables, with coefficients of both signs.
string weightedSum(Generator& g, Value largest) {
  const auto coeffs = mapped(g.planted(),
                             [&](Value /*v*/) { return g.between(-largest, largest); });
  return tag("list", Generator::list(g.scope(ssize(coeffs)))) + tag("coeffs", joined(coeffs));
}

string someConstraints(Generator& g) {
  g.declare(5, 4);
  return g.plantedConstraint() + g.plantedConstraint() + g.plantedConstraint();
}

Program programOf(Bench& bench) {
  return relax(bench.problem, Definitions(bench.problem), bench.engine, bench.budget);
}

TEST(Relax, ABinaryTableExcludesThePairsThatItForbids) {
  for (const string& tuples :
       {tag("supports", "(2,*)(0,1)(1,1)(0,0)"), tag("conflicts", "(1,2)(0,2)(1,0)")}) {
    Bench bench(wrap(array(2, "0..2"), tag("extension", tag("list", "x[]") + tuples)), {});
    EXPECT_EQ(programOf(bench).exclusions, (Graph{{5}, {3, 5}, {}, {1}, {}, {0, 1}})) << tuples;
  }
}

TEST(Relax, AStarredTableExcludesWhatItsProjectionsForbid) {
  const string tuples = tag("supports", "(0,*,*)(1,1,*)");
  Bench bench(wrap(array(3, "0..1"), tag("extension", tag("list", "x[]") + tuples)), {});
  EXPECT_EQ(programOf(bench).exclusions, (Graph{{}, {2}, {1}, {}, {}, {}}));
}

TEST(Bound, HoldsWhateverTheMultipliers) {
  for (int seed = 0; seed < 200; seed += kStride) {
    Generator g(seed);
    const string constraints = someConstraints(g);
    const Value largest = seed % 2 == 0 ? 9 : 10'000'000'000'000'000;
    const string xml = g.xml(constraints, tag("minimize type=\"sum\"", weightedSum(g, largest)));
    Bench bench(xml, {});
    const Program program = programOf(bench);
    const auto draw = [&](const Program::Row& /*row*/) {
      return real(g.between(-largest, largest)) / 3;
    };
    const Bound bound(program, bench.engine, mapped(program.rows, draw), bench.engine.now());
    const Value optimum = byEnumeration(xml, Goal::Best).optimum.value_or(INT64_MIN);
    ASSERT_TRUE(bound.total() <= Int128{optimum} * Bound::kScale) << xml;
  }
}

// The cost is fixed at a limit, which a constraint repeats for the enumeration.
TEST(Relaxation, ItsPruningAndItsReasonsLoseNoSolution) {
  std::uint64_t removals = 0;
  for (int seed = 0; seed < 200 && !HasFailure(); seed += kStride) {
    Generator g(seed);
    const string constraints = someConstraints(g);
    const string sum = weightedSum(g, seed % 2 == 0 ? 9 : 1'000'000'000'000);
    const string goal = tag("minimize type=\"sum\"", sum);
    const Value limit = byEnumeration(g.xml(constraints, goal), Goal::Best).optimum.value_or(0) +
                        g.between(0, 3);
    const string cap = tag("sum", cat(sum, tag("condition", cat("(le,", limit, ")"))));
    const string capped = g.xml(constraints + cap);
    SCOPED_TRACE(capped);
    Bench bench(g.xml(constraints, goal), {});
    Relaxation relaxation(bench.engine, bench.problem, programOf(bench), bench.budget);
    relaxation.wake();
    bench.engine.post(bench.engine.equals(
        bench.problem.cost, std::min(limit, bench.engine.domain(bench.problem.cost).max)));
    audit(bench.engine, instanceOf(capped), Consistency::Any, seed);
    removals += bench.engine.activity().at("relaxation").removals;
  }
  EXPECT_GT(removals, 0);
}

TEST(RelaxedSearch, AloneFindsEachOptimum) {
  for (int seed = 0; seed < 300; seed += kStride) {
    const Case c = randomCase(seed, true);
    if (c.goal != Goal::Best) continue;
    ASSERT_EQ(byArm(c.xml, Goal::Best, "relaxation"), c.expected) << c.xml;
  }
}

TEST(RelaxedSearch, ABoundThatRoundsPastTheCeilingStillSettles) {
  for (const int seed : {50536, 51154, 51266}) {
    const Case c = randomCase(seed, true);
    EXPECT_EQ(byArm(c.xml, Goal::Best, "relaxation"), c.expected) << c.xml;
  }
}

TEST(RelaxedSearch, AConstantObjectiveRefutesNothing) {
  for (const char* goal : {"5", "-5", "add(sub(x[0],x[0]),5)"}) {
    const string xml = wrap(array(3, "0..2"), tag("allDifferent", "x[]"), tag("minimize", goal));
    EXPECT_EQ(byArm(xml, Goal::Best, "relaxation"), byEnumeration(xml, Goal::Best)) << goal;
  }
}

// Worker i pays (i + 1) * (j + 1) for job j, so the best pairs them in opposite orders.
TEST(RelaxedSearch, ProvesAnAssignmentProblem) {
  constexpr int kSize = 15;
  Model model;
  vector<Expr> jobs;
  vector<Expr> costs;
  for (int i = 0; i < kSize; ++i) {
    jobs.push_back(model.variable(cat("job", i), 0, kSize - 1));
    costs.push_back(model.variable(cat("cost", i), 0, Value{kSize} * kSize));
    const auto row = [&](int j) { return vector<Value>{j, Value{i + 1} * (j + 1)}; };
    model.table({jobs[i], costs[i]}, mapped(numbersBelow(kSize), row));
  }
  model.allDifferent(jobs);
  model.minimize(Expr(Op::Add, costs));
  const Result result = Solver(model).solve();
  EXPECT_EQ(result.bound, kSize * (kSize + 1) * (kSize + 2) / 6);
  EXPECT_LT(result.conflicts, 100'000);
}

}  // namespace
}  // namespace mini::test
