// mini's command line with each kind of addition, for test_examples.py.
#include "extras/app/mini_extend.h"

using namespace mini;

namespace {

optional<Atom> atItsGreatest(const Engine& engine, Var x) {
  const Domain& d = engine.domain(x);
  return d.fixed() ? nullopt : optional(Atom{x, Rel::Eq, d.hi});
}

void addRising(Model& model) {
  const Expr first = model.find("q[0]");
  const Expr last = model.find("q[3]");
  model.add({.name = "rising",
             .scope = {first, last},
             .holds = [=](const Solution& s) { return s[first] < s[last]; },
             .lower = [=](Lowering& out) { out.require(first < last); }});
}

}  // namespace

int main(int argc, char** argv) {
  double row = 3;
  const auto decide = [&](const Engine& engine, const vector<Var>& variables) {
    return atItsGreatest(engine, variables.at(static_cast<size_t>(row)));
  };
  return runCommandLine(argc, argv,
                        {.heuristics = {{"last", {.decide = decide}}},
                         .extend = addRising,
                         .parameters = {{"row", &row}}});
}
