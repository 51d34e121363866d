// Solving one instance under many settings, for the quick tests and the long stress run alike.
#pragma once

#include "tests/support/generator.h"

namespace mini::test {

using Setting = pair<string, string>;
using Switches = vector<Setting>;

Switches allSettings();       // each value of each switch, as the help lists them
vector<Switches> allPairs();  // each pair of values, other than the defaults, of two switches
string describe(const Switches& switches);
Options optionsOf(const Switches& switches, Goal goal = Goal::Best, std::uint32_t seed = 0);
Result solve(const string& xml, const Switches& switches = {}, Goal goal = Goal::Best);

// What any complete run must agree on: the number of solutions, or else whether there is one, and
// the optimum.
struct Answer {
  std::uint64_t count = 0;
  optional<Value> optimum;

  bool operator==(const Answer&) const = default;
};
std::ostream& operator<<(std::ostream& out, const Answer& answer);

Answer byEnumeration(const string& xml, Goal goal);

// It throws Unfinished at the time limit, and std::logic_error unless costs improve strictly and no
// bound ever passes the optimum.
struct Unfinished {};
Answer bySolver(const string& xml, const Options& options, vector<Value>* lastSolution = nullptr,
                const std::function<void(Solver&)>& prepare = nullptr);

// In a portfolio, a small instance is over before most arms have a turn. Here the arm of that name
// works alone, on the presolved problem; the textbook search gives it a first solution if it needs
// one, and does whatever it leaves. `finished` counts the times that it leaves nothing.
Answer byArm(const string& xml, Goal goal, const string& name, int* finished = nullptr);
vector<string> specialistsFor(const string& xml, Goal goal);

struct Case {
  string xml;
  Goal goal;
  Answer expected;
};

// Differences, guards, maxima and sums over variables 0..horizon, often with cycles. Any solution
// can be shifted and squeezed into kNarrowHorizon, so the answer is the same on every wider one.
constexpr Value kNarrowHorizon = 45;
string cyclicInstance(std::uint64_t seed, Value horizon);
Case wideCase(std::uint64_t seed);  // over 10^9 values, held against the narrow horizon

// A small case is enumerated, and a larger one is solved by the classic preset.
Case randomCase(std::uint64_t seed, bool small);

}  // namespace mini::test
