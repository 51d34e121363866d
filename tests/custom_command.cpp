// mini's command line with both kinds of addition, for test_examples.py.
#include "extras/compat/mini_extend.h"

using namespace mini;

namespace {

optional<Atom> lastAtItsGreatest(const Engine& engine, const vector<Var>& variables) {
  const Domain& d = engine.domain(variables.back());
  return d.fixed() ? nullopt : optional(Atom{variables.back(), Rel::Eq, d.hi});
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
  return runCommandLine(
      argc, argv, {.heuristics = {{"last", {.decide = lastAtItsGreatest}}}, .extend = addRising});
}
