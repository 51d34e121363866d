// A new branching heuristic, middle-out, against lexicographic order, on any XCSP3 file.
// docs/extending.md walks through it.
#include <mini.h>
#include <mini_extend.h>

#include <iostream>

using namespace mini;

// The smallest domain, and its value nearest the middle of the initial one.
std::optional<Atom> middleOut(const Engine& engine, const std::vector<Var>& variables) {
  Var x = kNoVar;
  for (const Var y : variables) {
    if (engine.domain(y).fixed()) continue;
    if (x == kNoVar || engine.domain(y).size < engine.domain(x).size) x = y;
  }
  if (x == kNoVar) return std::nullopt;
  const Domain& d = engine.domain(x);
  const auto offCentre = [&](Index a) { return std::abs(2 * a - d.capacity); };
  Index best = d.lo;
  for (Index a = d.lo; a <= d.hi; ++a)
    if (engine.contains(x, a) && offCentre(a) < offCentre(best)) best = a;
  return Atom{x, Rel::Eq, best};
}

int main(int argc, char** argv) try {
  const Model model = Model::read(argc > 1 ? argv[1] : "instances/queens-8.xml");
  Options options;
  options.set("preset", "classic");
  options.set("var", "lex");
  std::cout << "lex: " << Solver(model, options).solve().conflicts << " conflicts\n";

  Solver solver(model, options);
  solver.use({.decide = middleOut});
  std::cout << "middle-out: " << solver.solve().conflicts << " conflicts\n";
  return 0;
} catch (const Error& error) {
  std::cerr << error.what() << "\n";
  return 2;
}
