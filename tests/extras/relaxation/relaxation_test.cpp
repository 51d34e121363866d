#include "extras/techniques/relaxation/relaxation.h"

#include <gtest/gtest.h>

#include "tests/checking/planning.h"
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
    const LpSolver::Point point = {.multipliers = mapped(program.rows, draw), .isRay = g.oneIn(3)};
    const Bound bound(program, bench.engine, bench.context.learning.history, point,
                      bench.engine.now());
    const Value optimum = byEnumeration(xml, Goal::Best).optimum.value();
    ASSERT_TRUE(bound.total() <= (point.isRay ? 0 : Int128{optimum} * bound.scale())) << xml;
  }
}

// The best of one item of weight w, and two of 0.6 w, under a limit of 1.1 w.
TEST(Bound, IsAsStrongAtAnyScale) {
  for (const Value unit : {Value{10}, Value{100'000'000'000}}) {
    const string weights = tag("coeffs", cat(10 * unit, " ", 6 * unit, " ", 6 * unit));
    const string limit = tag(
        "sum", tag("list", "x[]") + weights + tag("condition", cat("(le,", 11 * unit, ")")));
    Bench bench(wrap(array(3, "0 1"), limit,
                     tag("maximize type=\"sum\"", tag("list", "x[]") + tag("coeffs", "10 6 6"))));
    const Program program = programOf(bench);
    const auto price = [](const Program::Row& row) { return 11 / real(row.constant); };
    const Bound bound(program, bench.engine, bench.context.learning.history,
                      {.multipliers = mapped(program.rows, price)}, bench.engine.now());
    EXPECT_NEAR(real(bound.total()) / real(bound.scale()), -11, 1e-3) << unit;
  }
}

// The cost is fixed at a limit, which a constraint repeats for the enumeration. Returns how much
// the named part has removed.
std::uint64_t auditUnderLimit(int seed, const string& part, auto prepare) {
  Generator g(seed);
  const string constraints = someConstraints(g);
  const string sum = weightedSum(g, g.any<Value>({9, 9, 1'000'000, 1'000'000'000'000}));
  const string goal = tag("minimize type=\"sum\"", sum);
  const Value limit = byEnumeration(g.xml(constraints, goal), Goal::Best).optimum.value_or(0) +
                      g.between(0, 8);
  const string cap = tag("sum", cat(sum, tag("condition", cat("(le,", limit, ")"))));
  const string capped = g.xml(constraints + cap);
  SCOPED_TRACE(capped);
  Bench bench(g.xml(constraints, goal), {});
  Engine& engine = bench.engine;
  Relaxation relaxation(bench.context.learning.reasons, bench.problem, programOf(bench),
                        bench.budget);
  relaxation.wake();
  prepare(engine, relaxation);
  const Var cost = bench.problem.cost;
  engine.post(engine.equals(cost, std::min(limit, engine.domain(cost).max)));
  audit(bench.context, instanceOf(capped), Consistency::Any, seed);
  return engine.activity()[part].removals;
}

TEST(Relaxation, ItsCutsItsPruningAndItsReasonsLoseNoSolution) {
  std::uint64_t removals = 0;
  for (int seed = 0; seed < 300 && !HasFailure(); seed += kStride) {
    removals += auditUnderLimit(seed, "relaxation", [&](Engine& engine, Relaxation& relaxation) {
      for (int round = 0; round < seed % 3 && engine.propagate(); ++round) relaxation.cut();
    });
  }
  EXPECT_GT(removals, 0);
}

TEST(PricedSum, ItsPruningAndItsReasonsLoseNoSolution) {
  std::uint64_t removals = 0;
  for (int seed = 0; seed < 300 && !HasFailure(); seed += kStride) {
    removals += auditUnderLimit(seed, "priced-sum", [](Engine& engine, Relaxation& relaxation) {
      if (engine.propagate()) relaxation.postAsSum();
      relaxation.sleep();
    });
  }
  EXPECT_GT(removals, 0);
}

// The least cost that the root admits after so many rounds of cuts.
Value rootBoundOf(const string& xml, int rounds) {
  Bench bench(xml, {});
  Relaxation relaxation(bench.context.learning.reasons, bench.problem, programOf(bench),
                        bench.budget);
  relaxation.wake();
  for (int round = 0; bench.engine.propagate() && round < rounds; ++round) relaxation.cut();
  return bench.engine.domain(bench.problem.cost).min;
}

TEST(Rounding, CutsRaiseTheBoundButNeverPastTheOptimum) {
  for (const auto make : {lots, shifts, queue}) {
    int raised = 0;
    for (int seed = 0; seed < 15; seed += kStride) {
      Generator g(seed);
      const string xml = make(g, 6);
      const Value bound = rootBoundOf(xml, 10);
      ASSERT_LE(bound, bySolver(xml, optionsOf({{"lagrange", "off"}})).optimum.value_or(bound))
          << xml;
      if (bound > rootBoundOf(xml, 0)) ++raised;
    }
    EXPECT_GT(raised, 0);
  }
}

TEST(Relax, DistancesAndMaximaHaveRows) {
  for (const char* width : {"-20..20", "-9000..9000"}) {
    const auto boundOf = [&](const string& terms) {
      return rootBoundOf(wrap(array(2, width), intension("eq(add(x[0],x[1]),17)"),
                              tag("minimize type=\"sum\"", terms)),
                         0);
    };
    EXPECT_EQ(boundOf("dist(x[0],2) dist(x[1],5)"), 10) << width;
    EXPECT_EQ(boundOf("abs(x[0]) abs(x[1])"), 17) << width;
    EXPECT_EQ(boundOf("max(x[0],1) max(x[1],1)"), 17) << width;
    EXPECT_EQ(boundOf("neg(min(x[0],15)) neg(min(x[1],15))"), -17) << width;
  }
}

// No row alone is too tight, and the objective is wide enough to hide that they are together.
TEST(LpSolver, EachMethodFindsThatTheRowsCannotHold) {
  const string rows = intension("ge(add(x[0],x[1]),10)") + intension("ge(add(x[1],x[2]),10)") +
                      intension("ge(add(x[0],x[2]),10)") + intension("le(add(x[0],x[1],x[2]),14)");
  Bench bench(wrap(array(4, "0..1000"), rows, tag("minimize", "add(x[0],mul(1000,x[3]))")), {});
  const Program program = programOf(bench);
  for (const auto make : {makeVertexSolver, makePrimalDual}) {
    const unique_ptr<LpSolver> solver = make(program, bench.engine, bench.budget);
    solver->load();
    for (int call = 0; call < 20 && !solver->point().isRay; ++call) solver->solveRoot(1e6);
    EXPECT_TRUE(solver->point().isRay);
    EXPECT_TRUE(Bound(program, bench.engine, bench.context.learning.history, solver->point(),
                      bench.engine.now())
                    .total() > 0);
  }
}

// Two variables of three values need a row each, and the two columns of x = 0 exclude each other.
TEST(LpSolver, TheSimplexReckonsWithRowsForTheExclusions) {
  const string constraint = tag("extension", tag("list", "x[]") + tag("conflicts", "(0,0)"));
  Bench bench(wrap(array(2, "0..2"), constraint), {});
  EXPECT_EQ(rowsOfSimplex(programOf(bench)), 4);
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
