#include "model/clausify.h"
#include "tests/audit.h"

namespace mini::test {
namespace {

using enum Consistency;
using Switches = std::map<string, string>;

// Audits seeded instances, some of which must use the named propagator. Returns the number of nodes
// visited.
size_t audit(const string& propagator, Consistency claimed, const Switches& switches,
             const std::function<string(Generator&)>& constraint, int seeds = 150) {
  Options options;
  for (const auto& [name, value] : switches) options.set(name, value);
  size_t nodes = 0, removals = 0;
  for (int seed = 0; seed < seeds && !testing::Test::HasFailure(); seed += kStride) {
    Generator g(seed);
    const string xml = g.xml(constraint(g));
    SCOPED_TRACE(xml);
    const Instance instance = instanceOf(xml);
    Problem problem = flattenAll(instance);
    if (propagator == "clause") clausify::restate(problem);
    Audit audit(problem, options, seed);
    audit.run(instance, claimed);
    nodes += audit.nodes();
    removals += audit.engine.activity[propagator].removals;
  }
  EXPECT_GT(removals, 0) << propagator << " did nothing";
  return nodes;
}

string anyTable(Generator& g) {
  const Value arity = g.between(2, 4);
  g.declare(arity, arity == 4 ? 4 : 6);
  return g.table(arity, true);
}

string wideBinaryTable(Generator& g) {
  g.declare(1, 70, false);
  g.declare(1, g.oneIn(4) ? 66 : 5, false);
  string tuples;
  for (int i = 0; i < 150; ++i)
    tuples += cat("(", g.between(0, 69), ",", g.between(0, g.oneIn(2) ? 4 : 65), ")");
  return tag("extension", tag("list", g.list(g.scope(2))) + tag("supports", tuples));
}

TEST(Tables, AllReachArcConsistencyAndVisitTheSameNodes) {
  for (const auto& table : {anyTable, wideBinaryTable}) {
    const int seeds = table == anyTable ? 150 : 15;
    const size_t nodes = audit("ac3rm", kArc, {{"table", "ac3rm"}}, table, seeds);
    EXPECT_EQ(audit("str2", kArc, {{"table", "str2"}}, table, seeds), nodes);
    EXPECT_EQ(audit("compact-table", kArc, {{"table", "ct"}}, table, seeds), nodes);
    EXPECT_EQ(audit("ac3bit", kArc, {}, table, seeds), nodes);
  }
}

TEST(Tables, AsClausesLoseNoPruning) {
  audit("clause", kArc, {}, [](Generator& g) {
    g.declare(1, 5);
    g.declare(3, 2);
    return g.table(g.between(2, 4));
  });
}

TEST(Sum, AnInequalityIsArcConsistent) {
  const auto inequality = [](Generator& g) {
    g.declare(4, g.between(2, 4));
    return g.sum(g.between(1, 4), g.among({"lt", "le", "ge", "gt"}),
                 g.oneIn(3) ? 1'000'000'000'000 : 5, true);
  };
  audit("sum", kArc, {}, inequality);
  audit("clause", kArc, {}, inequality);
}

TEST(Sum, AnEquationKeepsItsSolutions) {
  audit("sum", kAny, {}, [](Generator& g) {
    g.declare(5, 4);
    return g.sum(g.between(3, 5), "eq", 4, true);
  });
}

TEST(NotEqual, IsArcConsistent) {
  audit("not-equal", kArc, {}, [](Generator& g) {
    g.declare(3, 5);
    return g.sum(g.between(1, 3), "ne", 3);
  });
}

TEST(NotEqual, ALongOneKeepsItsSolutions) {
  audit(
      "sum", kAny, {},
      [](Generator& g) {
        g.declare(3, 4);
        g.declare(100, 1, false);
        return g.sum(103, "ne", 2);
      },
      20);
}

TEST(Difference, IsArcConsistent) {
  audit("difference", kArc, {}, [](Generator& g) {
    g.declare(1, 6, false, g.oneIn(2) ? 1 : 15);
    g.declare(1, 7, false, g.oneIn(2) ? 1 : 15);
    g.declare(1, 7, false, g.oneIn(2) ? 1 : 15);
    const string sum = cat("eq(add(x0,x1),add(x2,", g.between(-2, 2), "))");
    return tag("intension", g.among({"eq(x2,dist(x0,x1))", "eq(sub(x0,x1),x2)", sum}));
  });
}

TEST(Element, IsArcConsistent) {
  audit("element", kArc, {}, [](Generator& g) {
    g.declare(5, 4);
    return g.element(5);
  });
}

TEST(Element, KeepsItsSolutionsWhenAVariableRepeats) {
  audit("element", kAny, {}, [](Generator& g) {
    g.declare(4, 4);
    const string items = join(std::array{g.variable(), g.variable(), g.variable()});
    return tag("element",
               tag("list", items) + tag("index", g.variable()) + tag("value", g.variable()));
  });
}

std::function<string(Generator&)> allDifferent(bool holes, Value step) {
  return [=](Generator& g) {
    for (int i = 0; i < 5; ++i) g.declare(1, g.between(2, 5), holes, step);
    return g.allDifferent(g.between(3, 5));
  };
}

TEST(AllDifferent, ByMatchingIsArcConsistent) {
  for (const Value step : {1, 40})
    audit("alldiff-matching", kArc, {{"alldiff", "matching"}}, allDifferent(true, step));
}

TEST(AllDifferent, ByValueAndPacedKeepTheirSolutions) {
  audit("alldiff-value", kAny, {{"alldiff", "value"}}, allDifferent(true, 1));
  audit("alldiff-matching", kAny, {}, allDifferent(false, 1));
}

TEST(AllDifferent, OnWideDomainsFindsHallIntervals) {
  audit("alldiff-bounds", kAny, {{"alldiff", "matching"}}, [](Generator& g) {
    for (int i = 0; i < 4; ++i) g.declare(1, g.between(2, 5), g.oneIn(2));
    g.declare(1, 2, false, 100'000);
    return g.allDifferent(5);
  });
  const string variables =
      R"(<array id="x" size="[3]"> 0..2 </array> <var id="y"> 0..1000000000 </var>)";
  Audit root(flattenAll(instanceOf(wrap(variables, tag("allDifferent", "x[] y")))), {}, 0);
  ASSERT_TRUE(root.engine.propagate());
  EXPECT_EQ(root.engine.domain(3).min, 3);
}

// The operator is posted directly, because flattening would tabulate domains that are small enough
// to enumerate.
TEST(Arithmetic, KeepsItsSolutions) {
  for (int seed = 0; seed < 200; seed += kStride) {
    Generator g(seed);
    g.declare(3, 6);
    const Op op = g.any<Op>({Op::Mul, Op::Div, Op::Mod, Op::Pow, Op::Dist});
    const Instance instance = instanceOf(
        g.xml(tag("intension", cat("eq(x2,", kOperators[int(op)].name, "(x0,x1))"))));
    Audit audit({.domains = map(instance.variables, &Instance::Variable::domain)}, {}, seed);
    audit.engine.add<Arithmetic>(vector{0, 1, 2}, op);
    audit.run(instance, kAny);
  }
}

TEST(Intension, EveryOperatorKeepsItsSolutions) {
  const auto predicate = [](Generator& g) {
    g.declare(3, 4);
    return tag("intension", g.predicate(3));
  };
  audit("compact-table", kAny, {}, predicate, 300);
}

// More than eight variables are never tabulated, so this reaches the decompositions.
TEST(Intension, DecompositionsKeepTheirSolutions) {
  const auto predicate = [](Generator& g) {
    g.declare(2, 5);
    g.declare(9, 1, false);
    const string padded = "add(x0,x2,x3,x4,x5,x6,x7,x8,x9,x10)";
    string text = g.predicate(3);
    for (size_t at = 0; (at = text.find('x', at)) != string::npos; ++at) {
      if (std::isdigit(text[at + 1]) == 0) continue;
      const string operand = g.oneIn(2) ? padded : "x1";
      text.replace(at, text.find_first_of(",)", at) - at, operand);
      at += operand.size();
    }
    return tag("intension", text);
  };
  audit("sum", kAny, {}, predicate, 400);
}

TEST(Explanations, HoldWhenConstraintsInteract) {
  const auto several = [](Generator& g) {
    g.declare(6, 4);
    return g.plantedConstraint() + g.plantedConstraint() + g.plantedConstraint() +
           g.plantedConstraint();
  };
  audit("sum", kAny, {}, several, 100);
}

}  // namespace
}  // namespace mini::test
