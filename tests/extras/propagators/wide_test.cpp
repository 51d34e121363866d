// Small models over wide domains. Bounds propagation alone would need millions of steps for each.
#include <gtest/gtest.h>

#include "extras/techniques/learning/reasons.h"
#include "extras/techniques/propagators/cycle_cutter.h"
#include "propagators/arithmetic.h"
#include "propagators/sum.h"
#include "tests/support/audit.h"

namespace mini::test {
namespace {

constexpr std::uint64_t kFewCalls = 100'000;
constexpr optional<Value> kNoSolution = nullopt;

// The optimum, or 0 without an objective.
optional<Value> answer(const vector<string>& predicates, const string& goal = "",
                       const string& domain = "0..1000000000") {
  const string flags = R"(<array id="b" size="[2]"> 0 1 </array>)";
  const string xml = wrap(array(4, domain) + flags, joined(mapped(predicates, intension)), goal);
  Solver solver(Model::parse(xml));
  const auto creeps = [](const Result& result) {
    return result.propagators.contains("sum") && result.propagators.at("sum").calls > kFewCalls;
  };
  solver.onProgress = [&](const Result& result) {
    if (creeps(result)) solver.stop();
  };
  const Result result = solver.solve();
  EXPECT_FALSE(creeps(result)) << xml;
  return result.best ? result.best->cost.value_or(0) : kNoSolution;
}

TEST(Cycles, ThroughDifferencesSumsAndFunctions) {
  EXPECT_EQ(answer({"lt(x[0],x[1])", "lt(x[1],x[0])"}), kNoSolution);
  EXPECT_EQ(answer({"lt(add(x[0],x[1]),x[2])", "le(x[2],add(x[0],x[3]))", "le(x[3],x[1])"}),
            kNoSolution);
  EXPECT_EQ(answer({"lt(add(x[0],x[1]),add(x[2],x[3]))", "le(x[2],x[0])", "le(x[3],x[1])"}, "",
                   "-999999999..999999999"),
            kNoSolution);
  EXPECT_EQ(answer({"lt(if(b[0],x[0],x[1]),x[0])", "lt(if(b[0],x[1],x[0]),x[1])"}), kNoSolution);
  EXPECT_EQ(answer({"eq(mod(x[0],x[1]),x[1])"}), kNoSolution);
  EXPECT_EQ(answer({"lt(max(x[0],x[1]),x[2])", "le(x[2],x[0])"}), kNoSolution);
  EXPECT_EQ(answer({"le(x[2],max(x[0],x[1]))", "lt(x[0],x[2])", "lt(x[1],x[2])"}), kNoSolution);
  EXPECT_EQ(answer({"eq(x[1],div(x[0],3))", "lt(x[0],mul(3,x[1]))"}), kNoSolution);
  EXPECT_EQ(answer({"le(mul(2,x[0]),add(mul(2,x[1]),1))", "lt(x[1],x[0])"}), kNoSolution);
}

TEST(Cycles, ThatCloseOnlyInSearch) {
  EXPECT_EQ(answer({"imp(b[0],lt(x[0],x[1]))", "imp(b[0],lt(x[1],x[0]))"}, tag("maximize", "b[0]")),
            0);
  EXPECT_EQ(answer({"lt(x[0],x[1])", "lt(x[1],x[2])", "or(le(x[2],x[0]),le(x[1],x[0]))"}),
            kNoSolution);
  EXPECT_EQ(
      answer({"le(add(x[0],5),x[1])", "le(add(x[1],8),x[2])"}, tag("minimize", "sub(x[2],x[0])")),
      13);
}

TEST(Cycles, ThatConvergeSlowly) {
  EXPECT_EQ(answer({"le(mul(1000000,x[0]),mul(999999,x[1]))", "le(x[1],add(x[0],7))"},
                   tag("maximize", "x[0]")),
            6'999'993);
}

TEST(Cycles, GiveTheSameAnswerOnEveryHorizon) {
  for (int seed = 0; seed < 300; seed += kStride) {
    const Case c = wideCase(seed);
    ASSERT_EQ(bySolver(c.xml, {}), c.expected) << c.xml;
  }
}

TEST(LinearFacts, Divisibility) {
  EXPECT_EQ(answer({"eq(add(mul(2,x[0]),mul(4,x[1])),add(mul(6,x[2]),7))"}), kNoSolution);
  EXPECT_EQ(answer({"imp(b[0],eq(add(mul(6,x[0]),mul(9,x[1])),add(mul(15,x[2]),100)))"},
                   tag("maximize", "b[0]")),
            0);
  const string coins = "add(mul(10,x[0]),mul(20,x[1]),mul(50,x[2]))";
  EXPECT_EQ(answer({"le(" + coins + ",999999997)"}, tag("maximize", coins)), 999'999'990);
}

TEST(LinearFacts, DivisibilityPassesThroughManyTermsAndDefinedVariables) {
  for (const int length : {2, 5, 40}) {
    Model model;
    Expr packs = 0;
    for (int i = 0; i < length; ++i)
      packs = packs + 7 * (3 + 2 * i) * model.variable(cat("packs", i), 0, 900'000'000);
    const Expr units = model.variable("units", 0, 900'000'000);
    const Expr gross = model.variable("gross", 0, 900'000'000);
    model.require(gross == units + 3);
    model.require(packs == units);
    model.require(gross >= 500'000'005);
    model.minimize(gross);
    const Result result = Solver(model).solve();
    EXPECT_EQ(result.bound, 500'000'007);
    EXPECT_LT(result.conflicts, 1000);
    model.require(Expr::of(Op::Mod, gross, 14) == 4);
    EXPECT_EQ(Solver(model).solve().nodes, 0);
  }
}

TEST(LinearFacts, OneSumBoundedTwice) {
  EXPECT_EQ(answer({"le(add(x[0],x[1],x[2]),999999)", "gt(add(x[0],x[1],x[2]),999999)"}),
            kNoSolution);
  EXPECT_EQ(answer({"le(add(x[0],x[1]),1500000000)"}, tag("maximize", "add(x[0],x[1])")),
            1'500'000'000);
}

TEST(LinearFacts, OffsetsAgainstADisequation) {
  const vector<string> offsets = {"eq(add(x[0],3),x[1])", "eq(add(x[1],4),x[2])"};
  EXPECT_EQ(answer(appended(offsets, "ne(sub(x[2],x[0]),7)")), kNoSolution);
  EXPECT_EQ(answer(appended(offsets, "ne(sub(x[2],x[0]),8)")), 0);
}

TEST(Remainders, MergeOrClash) {
  EXPECT_EQ(answer({"eq(mod(x[0],4),1)", "eq(mod(x[0],6),2)"}), kNoSolution);
  EXPECT_EQ(answer({"eq(x[0],mul(2,x[1]))", "eq(x[0],add(mul(4,x[2]),1))"}), kNoSolution);
  EXPECT_EQ(answer({"eq(mod(x[0],10007),5)", "eq(mod(x[0],10009),7)"}, tag("minimize", "x[0]")),
            100'150'061);
  EXPECT_EQ(
      answer({"eq(mod(x[0],x[1]),0)", "eq(x[0],9999991)", "gt(x[1],1)"}, tag("minimize", "x[1]")),
      9'999'991);
}

TEST(Remainders, ThatTheSearchChoosesClashToo) {
  EXPECT_EQ(answer({"eq(add(mod(x[0],4),mod(x[0],6)),3)"}), kNoSolution);
  EXPECT_EQ(answer({"eq(add(mod(x[0],4),mod(x[0],6)),3)"}, "", "-999999999..999999999"),
            kNoSolution);
  EXPECT_EQ(answer({"eq(mod(x[0],add(4,mul(4,b[0]))),1)", "eq(mod(x[0],add(6,mul(4,b[1]))),2)"}),
            kNoSolution);
  EXPECT_EQ(answer({"imp(b[0],eq(mod(x[0],10),3))", "eq(mod(x[0],15),4)", "eq(mod(x[0],7),1)"},
                   tag("maximize", "b[0]")),
            0);
}

// x mod y = y says y <= y - 1, which has no terms. Here it is met behind a creeping bound.
TEST(CycleCutter, MeetsACauseWithoutTerms) {
  Engine engine;
  const Var x = engine.addVariable(0, 1'000'000'000);
  const Var y = engine.addVariable(0, 1'000'000'000);
  const Var z = engine.addVariable(0, 1'000'000'000);
  Learning learning(engine);
  CycleCutter cutter(learning.reasons, {&engine.add<Arithmetic>(flat::Arithmetic{Op::Mod, x, y, y}),
                                        &engine.add<Sum>(vector<Term>{{1, z}, {-1, y}}, 0)});
  EXPECT_FALSE(engine.propagate());
}

TEST(CycleCutter, BlamesTheGuardsOfTheCycleAlone) {
  Engine engine;
  const Var x = engine.addVariable(0, 1'000'000);
  const Var y = engine.addVariable(0, 1'000'000);
  const Var guard = engine.addVariable(0, 1);
  Learning learning(engine);
  CycleCutter cutter(
      learning.reasons,
      {&engine.add<Sum>(vector<Term>{{1, x}, {-1, y}}, -1),
       &engine.add<Sum>(vector<Term>{{1, y}, {-1, x}, {1'000'000, guard}}, 1'000'000)});
  ASSERT_TRUE(engine.propagate());
  engine.decide({guard, Rel::Eq, 1});
  ASSERT_FALSE(engine.propagate());
  EXPECT_LT(engine.now(), 100);
  EXPECT_EQ(learning.reasons.explainConflict(), (Reason{{guard, Rel::Eq, 1}}));
}

}  // namespace
}  // namespace mini::test
