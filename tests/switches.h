// Solving one instance under many settings, for the quick tests and the long stress run alike.
#pragma once

#include <sstream>

#include "tests/generator.h"

namespace mini::test {

using Setting = pair<string, string>;

// Each value of each switch, as the help lists them.
inline vector<Setting> allSettings() {
  vector<Setting> settings;
  std::istringstream help(Options::help());
  for (string word; help >> word;) {
    if (!word.starts_with("--")) continue;
    std::istringstream values(word.substr(word.find('=') + 1));
    for (string value; std::getline(values, value, '|');)
      settings.emplace_back(word.substr(2, word.find('=') - 2), value);
  }
  return settings;
}

// Each pair of values, other than the defaults, of two switches.
inline vector<vector<Setting>> allPairs() {
  vector<Setting> settings = allSettings();
  std::erase_if(settings, [](const Setting& s) { return Options().get(s.first) == s.second; });
  vector<vector<Setting>> pairs;
  for (const Setting& a : settings)
    for (const Setting& b : settings)
      if (a.first < b.first) pairs.push_back({a, b});
  return pairs;
}

inline Options optionsOf(const vector<Setting>& settings, Goal goal = Goal::Best,
                         std::uint32_t seed = 0) {
  Options options;
  for (const auto& [name, value] : settings) options.set(name, value);
  options.goal = goal;
  options.seed = seed;
  return options;
}

// What any complete run must agree on: the number of solutions, or whether there is one and the
// optimum.
struct Answer {
  uint64_t count = 0;
  optional<Value> optimum;

  bool operator==(const Answer&) const = default;
  friend std::ostream& operator<<(std::ostream& out, const Answer& a) {
    return out << "count " << a.count << ", optimum " << (a.optimum ? cat(*a.optimum) : "none");
  }
};

inline Answer byEnumeration(const string& xml, Goal goal) {
  const Instance instance = instanceOf(xml);
  const auto solutions = enumerate(instance);
  if (goal != Goal::Best) return {solutions.size()};
  if (solutions.empty() || !instance.objective) return {solutions.empty() ? 0U : 1U};
  const auto cost = [&](const auto& values) {
    return instance.sign() * Solution{values}[instance.objective->expr];
  };
  return {1, instance.sign() * ranges::min(map(solutions, cost))};
}

inline Answer answerOf(const Result& result, Goal goal) {
  if (goal != Goal::Best) return {result.solutions};
  return result.best ? Answer{1, result.best->cost} : Answer{};
}

struct Unfinished {};

// It also checks that costs improve strictly, and that no bound ever passes the optimum.
inline Answer bySolver(const string& xml, const Options& options) {
  Solver solver(Model::parse(xml), options);
  const Value sign = xml.find("<maximize") == string::npos ? 1 : -1;
  Value best = INT64_MAX, bound = INT64_MIN;
  solver.onProgress = [&](const Result& r) {
    bound = r.bound ? std::max(bound, sign * *r.bound) : bound;
  };
  solver.onSolution = [&](const Solution& s) {
    const Value cost = sign * s.cost.value_or(0);
    if (options.goal == Goal::Best && std::exchange(best, cost) <= cost)
      throw std::logic_error("no improvement");
  };
  const Result result = solver.solve();
  if (bound > best) throw std::logic_error("a bound past the optimum");
  if (!result.complete) throw Unfinished();
  return answerOf(result, options.goal);
}

struct Case {
  string xml;
  Goal goal;
  Answer expected;
};

// The textbook solver's answer, which owes nothing to learning or presolve; nothing if it needs too
// much search.
inline optional<Answer> byTextbook(const string& xml, Goal goal) {
  constexpr uint64_t kMostSolutions = 500, kMostConflicts = 30'000;
  Solver solver(Model::parse(xml), optionsOf({{"preset", "classic"}}, goal));
  uint64_t solutions = 0;
  solver.onSolution = [&](const Solution& /*solution*/) {
    ++solutions > kMostSolutions ? solver.stop() : void();
  };
  solver.onProgress = [&](const Result& r) {
    r.conflicts > kMostConflicts ? solver.stop() : void();
  };
  const Result result = solver.solve();
  return result.complete && result.conflicts <= kMostConflicts ? optional(answerOf(result, goal))
                                                               : nullopt;
}

// A small case is enumerated. One larger case in a hundred is hard enough for reductions of the
// clause database.
inline Case randomCase(uint64_t seed, bool small) {
  const bool hard = !small && seed % 200 == 199;
  for (uint64_t draw = seed;; draw += 1UL << 32) {
    Generator g(draw);
    const Goal goal = g.oneIn(3) ? Goal::Count : Goal::Best;
    const bool optimize = goal == Goal::Best && !g.oneIn(4);
    const Value variables = small                 ? g.between(4, 6)
                            : goal == Goal::Count ? g.between(8, 11)
                                                  : g.between(10, 18);
    const Value constraints = g.between(variables / 2, variables);
    const string xml = hard         ? g.atThreshold(optimize)
                       : g.oneIn(8) ? g.colouring(variables, optimize)
                                    : g.mixed(variables, 4, constraints, optimize);
    if (small) return {xml, goal, byEnumeration(xml, goal)};
    if (const optional<Answer> answer = byTextbook(xml, goal)) return {xml, goal, *answer};
  }
}

}  // namespace mini::test
