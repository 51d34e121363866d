#pragma once

#include "engine/propagator.h"
#include "extras/techniques/context.h"
#include "tests/support/answers.h"

namespace mini::test {

enum class Consistency : std::uint8_t { Any, Arc };

// An engine that has been given the problem, with the propagators that the switches choose.
struct Posted {
  explicit Posted(FullProblem given, const Switches& switches = {});

  FullProblem problem;
  Engine engine;
  Context context{problem, engine, [](const vector<Value>& /*solution*/) {}};
};

// Walks the whole search tree of a small instance with random decisions, and holds everything that
// the engine does against enumeration: its solutions, each reason, and the consistency at each
// node. It reports through GoogleTest, and returns the number of nodes.
size_t audit(Context& context, const FullInstance& instance, Consistency claimed,
             std::uint64_t seed);

// A family of seeded instances to audit.
struct Family {
  string propagator;  // which must remove something in some of them
  Consistency claimed = Consistency::Any;
  std::function<string(Generator&)> constraints;  // it declares the variables too
  Switches switches;
  int seeds = 150;
  std::function<void(FullProblem&)> presolve = nullptr;
};
size_t audit(const Family& family);

}  // namespace mini::test
