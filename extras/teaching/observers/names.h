#pragma once

#include "engine/store.h"
#include "extras/globals/flat/full_problem.h"
#include "extras/globals/reading/describe.h"

namespace mini {

// The engine's variables in the instance's words. One that mini introduced goes by the expression
// that it stands for, as in "(sub(x,y))", or by its number, as in "(aux7)", if that is too long.
class Names {
 public:
  Names(const FullInstance& instance, const FullProblem& problem)
      : instance_(instance), problem_(problem), origins_(problem.variables(), kNoOrigin) {
    for (const auto& [x, meaning] : problem.meanings.value()) {
      const Expr whole = expanded(meaning);
      const string text = textOf(instance, whole);
      if (text.size() <= kLongestName && text.find("(aux") == string::npos) brief_[x] = whole;
    }
    for (const FullPrimitive& p : std::views::reverse(problem.primitives))
      for (const Var x : p.scope())
        if (p.origin != kNoOrigin) origins_[x] = p.origin;
  }

  string nameOf(Var x) const {
    if (x == problem_.cost) return "(cost)";
    if (brief_.contains(x)) return cat("(", meaningOf(x), ")");
    return textOf(instance_, variableNumber(x));
  }

  bool isNumbered(Var x) const { return x >= instance_.variables() && !isBrief(x); }

  // Of one that was introduced.
  string meaningOf(Var x) const {
    if (x == problem_.cost) return textOf(instance_, instance_.objective()->expr);
    if (!problem_.hasVariable(x)) return "a step in the breaking of a symmetry";
    if (problem_.meanings->contains(x))
      return textOf(instance_, expanded(problem_.meanings->at(x)));
    if (origins_[x] == kNoOrigin) return "a part of the objective";
    return "a part of " + describeConstraint(instance_, origins_[x]);
  }

  // The engine minimises, so it holds a maximised cost negated. These give it the user's sign.
  int signOf(Var x) const { return x == problem_.cost ? instance_.sign() : 1; }

  pair<Rel, Value> claimOf(const Store& store, Atom atom) const {
    const Domain& d = store.domain(atom.var);
    const Value value = d.value(std::clamp<Index>(atom.index, 0, d.capacity - 1));
    if (signOf(atom.var) > 0) return {atom.rel, value};
    return {atom.isBound() ? (!atom).rel : atom.rel, -value};
  }

 private:
  static constexpr size_t kLongestName = 40;

  bool isBrief(Var x) const { return x == problem_.cost || brief_.contains(x); }

  Expr expanded(const Expr& e) const {
    if (isVariable(e) && brief_.contains(narrow(e.value))) return brief_.at(narrow(e.value));
    return {e.op, mapped(e.args, [&](const Expr& arg) { return expanded(arg); }), e.value};
  }

  const FullInstance& instance_;
  const FullProblem& problem_;
  std::map<Var, Expr> brief_;  // the meanings that serve as names, expanded
  vector<int> origins_;        // by variable: the first constraint that mentions it
};

}  // namespace mini
