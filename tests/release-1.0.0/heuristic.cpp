// A new branching heuristic, middle-out, against lexicographic order. docs/extending.md walks through it.
#include <iostream>

#include "search/portfolio.h"
#include "xcsp/reader.h"

using namespace mini;

// The smallest domain, and its value nearest the middle of the initial one.
std::optional<Atom> middleOut(const Engine& engine) {
  Var x = -1;
  for (Var y = 0; y < engine.variables(); ++y)
    if (!engine.domain(y).fixed() && (x < 0 || engine.domain(y).size < engine.domain(x).size)) x = y;
  if (x < 0) return std::nullopt;
  const Domain& d = engine.domain(x);
  Index best = d.lo;
  for (Index a = d.lo; a <= d.hi; ++a)
    if (engine.contains(x, a) && std::abs(2 * a - d.capacity) < std::abs(2 * best - d.capacity)) best = a;
  return Atom{x, Rel::Eq, best};
}

int main(int argc, char** argv) try {
  Instance instance = {.file = argc > 1 ? argv[1] : "instances/queens-8.xml"};
  readInstance(source::read(instance.file, instance), instance);
  const Problem problem = flatten(instance, map(iota(instance.constraints.size())), false, [] {});
  Options options;
  options.set("preset", "classic");
  options.set("var", "lex");
  for (const bool custom : {false, true}) {
    Engine engine;
    Result result;
    Search search(problem, engine, options, result);
    if (custom) search.heuristic = [&] { return middleOut(engine); };
    Portfolio(search).run();
    std::cout << (custom ? "middle-out: " : "lex: ") << result.conflicts << " conflicts\n";
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
