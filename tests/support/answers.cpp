#include "tests/support/answers.h"

#include <sstream>

#include "extras/app/gate.h"
#include "extras/globals/flat/full_flatten.h"
#include "extras/techniques/portfolio/portfolio.h"
#include "extras/techniques/portfolio/settings.h"
#include "extras/techniques/portfolio/worker.h"
#include "extras/techniques/presolve/passes.h"
#include "tests/support/bench.h"
#include "tests/support/globals.h"

namespace mini::test {
namespace {

Answer answerOf(const Result& result, Goal goal) {
  if (goal != Goal::Best) return {result.solutions};
  return result.best ? Answer{1, result.best->cost} : Answer{};
}

// The textbook solver's answer, which owes nothing to the extras; nothing if it needs much search.
optional<Answer> byTextbook(const string& xml, Goal goal) {
  constexpr std::uint64_t kMostSolutions = 500;
  constexpr std::uint64_t kMostConflicts = 30'000;
  Solver solver(Model::parse(xml), optionsOf({{"preset", "classic"}}, goal));
  std::uint64_t solutions = 0;
  solver.onSolution = [&](const Solution& /*solution*/) {
    ++solutions;
    if (solutions > kMostSolutions) solver.stop();
  };
  solver.onProgress = [&](const Result& result) {
    if (result.conflicts > kMostConflicts) solver.stop();
  };
  const Result result = solver.solve();
  if (!result.complete || result.conflicts > kMostConflicts) return nullopt;
  return answerOf(result, goal);
}

string randomInstance(Generator& g, Value variables, bool optimize) {
  if (g.oneIn(4)) return withGlobals(g, variables, optimize);
  if (g.oneIn(8)) return g.colouring(variables, optimize);
  return g.mixed(variables, 4, g.between(variables / 2, variables), optimize);
}

// Lags are at most 5, so each of these only ever needs neighbouring values at most 6 apart.
string lagConstraint(Generator& g, Value times) {
  const auto time = [&] { return cat("x[", g.between(0, times - 1), "]"); };
  const auto lag = [&] {
    return cat(g.among({"le", "lt"}), "(add(", time(), ",", g.between(-5, 5), "),", time(), ")");
  };
  switch (g.between(0, 8)) {
    case 0: return cat("or(", lag(), ",", lag(), ")");
    case 1: return cat("imp(", g.among({"b[0]", "b[1]", "not(b[0])"}), ",", lag(), ")");
    case 2:
      return cat(g.comparison(), "(", g.among({"max(", "min("}), time(), ",", time(), "),", time(),
                 ")");
    case 3:
      return cat(g.among({"eq", "ne"}), "(sub(", time(), ",", time(), "),", g.between(-5, 5), ")");
    case 4: return cat("le(add(", time(), ",b[0],mul(2,b[1])),", time(), ")");
    case 5: return cat(g.comparison(), "(dist(", time(), ",", time(), "),", g.between(0, 5), ")");
    case 6: return cat("lt(if(b[1],", time(), ",", time(), "),", time(), ")");
    default: return lag();
  }
}

}  // namespace

string cyclicInstance(std::uint64_t seed, Value horizon) {
  Generator g(seed);
  const Value times = g.between(3, 7);
  string constraints;
  for (Value i = g.between(times - 1, times + 2); i > 0; --i)
    constraints += intension(lagConstraint(g, times)) + "\n";
  const string goal = g.among({"", tag("minimize type=\"maximum\"", "x[]"),
                               tag("maximize type=\"sum\"", "b[]"),
                               tag("minimize", "sub(max(x[0],x[1],x[2]),min(x[0],x[1],x[2]))")});
  const string flags = R"(<array id="b" size="[2]"> 0 1 </array>)";
  return wrap(array(static_cast<int>(times), cat("0..", horizon)) + flags, constraints, goal);
}

Case wideCase(std::uint64_t seed) {
  const Options plain = optionsOf({{"presolve", "off"}});
  return {cyclicInstance(seed, 1'000'000'000), Goal::Best,
          bySolver(cyclicInstance(seed, kNarrowHorizon), plain)};
}

// As the refusal of a wrong one lists them.
static string valuesOf(const string& name) {
  try {
    Options().set(name, "?");
  } catch (const Error& error) {
    const string text = error.what();
    const size_t first = text.find(" takes ") + string_view(" takes ").size();
    return text.substr(first, text.find(',') - first);
  }
  throw std::logic_error(name + " takes any value");
}

Switches allSettings() {
  Switches settings;
  for (const auto& [name, usual] : Options().switches()) {
    if (name == "algorithm") continue;  // only the smallest instances are within their reach
    std::istringstream values(valuesOf(name));
    for (string value; std::getline(values, value, '|');) settings.emplace_back(name, value);
  }
  return settings;
}

vector<Switches> allPairs() {
  Switches settings = allSettings();
  std::erase_if(settings, [](const Setting& s) { return Options().get(s.first) == s.second; });
  vector<Switches> pairs;
  for (const Setting& a : settings)
    for (const Setting& b : settings)
      if (a.first < b.first) pairs.push_back({a, b});
  return pairs;
}

string describe(const Switches& switches) {
  return joined(
      mapped(switches, [](const Setting& s) { return cat("--", s.first, "=", s.second); }));
}

Options optionsOf(const Switches& switches, Goal goal, std::uint32_t seed) {
  Options options;
  for (const auto& [name, value] : switches) options.set(name, value);
  options.goal = goal;
  options.seed = seed;
  return options;
}

Result solve(const string& xml, const Switches& switches, Goal goal) {
  return Solver(Model::parse(xml), optionsOf(switches, goal)).solve();
}

std::ostream& operator<<(std::ostream& out, const Answer& answer) {
  return out << "count " << answer.count << ", optimum "
             << (answer.optimum ? cat(*answer.optimum) : "none");
}

Answer byEnumeration(const string& xml, Goal goal) {
  const FullInstance instance = instanceOf(xml);
  const vector<vector<Value>> solutions = enumerate(instance);
  if (goal != Goal::Best) return {solutions.size()};
  if (solutions.empty()) return {};
  if (!instance.objective()) return {1};
  const auto cost = [&](const vector<Value>& values) {
    return instance.sign() * Solution{values}[instance.objective()->expr];
  };
  return {1, instance.sign() * ranges::min(mapped(solutions, cost))};
}

Answer bySolver(const string& xml, const Options& options, vector<Value>* lastSolution,
                const std::function<void(Solver&)>& prepare) {
  Solver solver(Model::parse(xml), options);
  if (prepare) prepare(solver);
  const Value sign = xml.find("<maximize") == string::npos ? 1 : -1;
  Value best = INT64_MAX;
  Value bound = INT64_MIN;
  solver.onProgress = [&](const Result& result) {
    if (result.bound) bound = std::max(bound, sign * *result.bound);
  };
  solver.onSolution = [&, prepared = solver.onSolution](const Solution& solution) {
    if (prepared) prepared(solution);
    const Value cost = sign * solution.cost.value_or(0);
    if (options.goal == Goal::Best && cost >= best) throw std::logic_error("no improvement");
    best = cost;
    if (lastSolution != nullptr) *lastSolution = solution.values;
  };
  const Result result = solver.solve();
  if (bound > best) throw std::logic_error("a bound past the optimum");
  if (!result.complete) throw Unfinished();
  return answerOf(result, options.goal);
}

vector<string> specialistsFor(const string& xml, Goal goal) {
  const Bench bench(xml, {}, goal);
  vector<string> names = mapped(planArms(bench.workspace), &ArmPlan::name);
  std::erase_if(names, [](const string& name) { return name.starts_with("tree"); });
  return names;
}

constexpr uint64_t kWorkWithoutEnd = 300'000;  // for an arm that proves nothing
constexpr uint64_t kWorkForTables = 300'000'000;
constexpr uint64_t kWorkToFinish = 30'000'000;  // for another, and for the search afterwards

static void limitWork(Engine& engine) {
  engine.work().setPoll([&, limit = engine.work().total() + kWorkToFinish] {
    if (engine.work().total() > limit) throw Unfinished();
  });
}

Answer byArm(const string& xml, Goal goal, const string& name, int* finished) {
  const Options options = optionsOf({}, goal);
  const FullInstance instance = instanceOf(xml);
  FullProblem problem = flatten(instance, numbersBelow(instance.constraints().size()),
                                {.optimize = goal == Goal::Best});
  presolve(problem, options);
  problem.boundObjective();
  const Natural copies = goal == Goal::Count ? productOf(problem.fixUnused(usedIn(problem))) : 1;
  Gate gate(instance, goal, nullptr);
  const Options textbook = optionsOf({{"preset", "classic"}, {"restarts", "luby"}}, goal);
  Worker worker(problem, textbook, [&](const vector<Value>& values) {
    if (const auto fault = gate.offer(problem.ownPart(values))) throw Error(*fault);
  });
  worker.post();
  Context& context = worker.context();
  Engine& engine = context.engine;
  limitWork(engine);
  while (name == "lns" && !context.finished() && !context.incumbent.exists()) worker.step();
  engine.work().setPoll([] {});
  const Settings settings(options);
  Workspace workspace(context, settings, options);
  vector<ArmPlan> plans = planArms(workspace);
  std::erase_if(plans, [&](const ArmPlan& plan) { return plan.name != name; });
  Portfolio alone(workspace, plans);
  const bool proves = name == "relaxation" || name == "symmetry";
  const uint64_t allowed = proves ? kWorkToFinish : kWorkWithoutEnd;
  const uint64_t end = engine.work().total() + (name == "decomposition" ? kWorkForTables : allowed);
  while (!context.finished() && alone.hasWork() && engine.work().total() < end) alone.step();
  if (context.finished() && finished != nullptr) ++*finished;
  limitWork(engine);
  worker.run();
  if (goal == Goal::Best) return gate.best() ? Answer{1, gate.best()->cost} : Answer{};
  return {(context.total.value_or(gate.published()) * copies).asInteger().value()};
}

// One larger case in a hundred is hard enough for learnt clauses to be forgotten.
Case randomCase(std::uint64_t seed, bool small) {
  const bool hard = !small && seed % 200 == 199;
  for (std::uint64_t draw = seed;; draw += 1UL << 32) {
    Generator g(draw);
    const Goal goal = g.oneIn(3) ? Goal::Count : Goal::Best;
    const bool optimize = goal == Goal::Best && !g.oneIn(4);
    if (small) {
      const string xml = randomInstance(g, g.between(4, 6), optimize);
      return {xml, goal, byEnumeration(xml, goal)};
    }
    const Value variables = goal == Goal::Count ? g.between(8, 11) : g.between(10, 18);
    const string xml = hard ? g.atThreshold(optimize) : randomInstance(g, variables, optimize);
    if (const optional<Answer> answer = byTextbook(xml, goal)) return {xml, goal, *answer};
  }
}

}  // namespace mini::test
