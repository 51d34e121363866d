#include "search/portfolio.h"
#include "tests/audit.h"
#include "tests/switches.h"

namespace mini::test {
namespace {

string describe(const vector<Setting>& settings) {
  return join(map(settings, [](const Setting& s) { return cat("--", s.first, "=", s.second); }));
}

TEST(Switches, EveryPairGivesTheSameAnswer) {
  const auto pairs = allPairs();
  for (std::uint32_t seed = 0; seed < 2 * pairs.size(); seed += kStride * kStride) {
    const Case c = randomCase(seed, seed % 2 == 0);
    const vector<Setting>& settings = pairs[seed / 2];
    ASSERT_EQ(bySolver(c.xml, optionsOf(settings, c.goal, seed)), c.expected)
        << describe(settings) << "\n"
        << c.xml;
  }
}

string queens(int n) {
  string constraints = tag("allDifferent", "q[]");
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < i; ++j)
      constraints += tag("intension", cat("ne(dist(q[", i, "],q[", j, "]),", i - j, ")"));
  return wrap(tag(cat("array id=\"q\" size=\"[", n, "]\""), cat("0..", n - 1)), constraints);
}

// The clause database is first reduced after 3,000 conflicts.
TEST(Switches, CountsSurviveRestartsAndReductions) {
  for (const Setting& setting : allSettings()) {
    if (setting.first != "learn" && setting.first != "restarts") continue;
    if (kStride > 1 && setting != Setting("learn", "on")) continue;
    const Result result =
        Solver(Model::parse(queens(10)), optionsOf({setting}, Goal::Count)).solve();
    EXPECT_EQ(result.solutions, 724) << describe({setting});
    EXPECT_GT(result.conflicts, 3000);
    EXPECT_EQ(result.restarts > 1, setting != Setting("restarts", "off"));
  }
}

// Knapsack rows and pairwise exclusions, on which every optimisation arm gets its turn.
TEST(Optimisation, EachPartKeepsTheOptimum) {
  for (int seed = 0; seed < 8; seed += kStride) {
    Generator g(seed);
    g.declare(24, seed % 2 + 2, false);
    string constraints;
    for (int i = 0; i < 14; ++i) constraints += g.sum(g.between(2, 9), g.among({"le", "ge"}), 7);
    const string coeffs = join(map(g.planted, [&](Value) { return g.between(-20, 40); }));
    const string goal = cat(g.among({"minimize", "maximize"}), " type=\"sum\"");
    const string xml = g.xml(constraints,
                             tag(goal, tag("list", g.list(g.scope(24))) + tag("coeffs", coeffs)));
    const Answer expected = bySolver(xml, optionsOf({{"preset", "classic"}}));
    EXPECT_EQ(bySolver(xml, {}), expected) << xml;
    for (const char* part : {"lns", "cores", "lagrange", "learn"})
      EXPECT_EQ(bySolver(xml, optionsOf({{part, "off"}})), expected) << part << "\n" << xml;
  }
}

// The planted solution with its auxiliary variables, which follow from it by propagation.
vector<Index> completed(const Problem& problem, const vector<Value>& planted) {
  Engine engine;
  Poster(problem, {}, engine).post();
  for (Var x = 0; x < ssize(planted); ++x) engine.post(engine.equals(x, planted[x]), {});
  EXPECT_TRUE(engine.propagate() && all_of(engine.domains(), &Domain::fixed));
  return map(engine.domains(), &Domain::lo);
}

TEST(Learning, NoClauseCutsOffAPlantedSolution) {
  uint64_t conflicts = 0;
  for (int seed = 0; seed < 21; seed += kStride) {
    Generator g(seed);
    g.declare(36, 6, false);
    string constraints = g.exclusions(290, 6, true);
    for (int i = 0; i < 6; ++i) constraints += g.plantedConstraint();
    const Problem problem = flattenAll(instanceOf(g.xml(constraints)));
    const vector<Index> planted = completed(problem, g.planted);
    const Options options = optionsOf({{"learn", "on"}, {"val", "random"}, {"var", "lex"}});
    Engine engine;
    Result result;
    Search search(problem, engine, options, result);
    const auto holds = [&](Lit lit) {
      return engine.literals.atom(lit).holdsFor(planted[engine.literals.atom(lit).var]);
    };
    engine.onChange = [&](Atom /*atom*/, Cause cause) {
      ASSERT_TRUE(cause.source != Cause::kClause ||
                  any_of(engine.clauses.literals(cause.hint), holds));
    };
    Portfolio(search).run();
    EXPECT_TRUE(search.solved);
    conflicts += result.conflicts;
  }
  EXPECT_GT(conflicts, 500 / kStride / kStride);
}

TEST(Search, ASeedFixesTheRun) {
  const auto nodes = [](std::uint32_t seed) {
    return Solver(Model::parse(queens(8)), optionsOf({{"val", "random"}}, Goal::Count, seed))
        .solve()
        .nodes;
  };
  EXPECT_EQ(nodes(1), nodes(1));
  EXPECT_GT(countDistinct(std::array{nodes(1), nodes(2), nodes(3)}), 1);
}

TEST(Search, ListsEachSolutionOnce) {
  Solver solver(Model::parse(queens(8)), optionsOf({}, Goal::All));
  vector<vector<Value>> solutions;
  solver.onSolution = [&](const Solution& solution) { solutions.push_back(solution.values); };
  solver.solve();
  EXPECT_EQ(solutions.size(), 92);
  EXPECT_EQ(countDistinct(solutions), 92);
}

TEST(Why, TheClashIsUnsatisfiableAndMinimal) {
  int clashes = 0;
  for (int seed = 0; seed < 60; seed += kStride) {
    Generator g(seed);
    g.declare(5, 4);
    string constraints;
    for (int i = 0; i < 8; ++i) constraints += g.constraint();
    const Result result =
        Solver(Model::parse(g.xml(constraints)), optionsOf({}, Goal::Why)).solve();
    ASSERT_EQ(result.clash.empty(), result.status == Status::Satisfiable);
    Instance part = instanceOf(g.xml(constraints));
    const auto clash = map(
        result.clash, [&](auto& line) { return part.constraints[std::stoi(line.substr(1)) - 1]; });
    for (size_t dropped = 0; dropped <= clash.size() && !clash.empty(); ++dropped) {
      part.constraints = clash;
      if (dropped < clash.size())
        part.constraints.erase(part.constraints.begin() + std::ptrdiff_t(dropped));
      EXPECT_EQ(enumerate(part).empty(), dropped == clash.size());
    }
    clashes += clash.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(clashes, 10 / kStride / kStride);
}

}  // namespace
}  // namespace mini::test
