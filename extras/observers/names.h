#pragma once

#include "engine/store.h"
#include "model/instance.h"
#include "model/problem.h"

namespace mini {

// The engine's variables in the instance's words. One that mini introduced goes by the expression
// that it stands for, as in "(sub(x,y))", or by its number, as in "(aux7)", if that is too long.
class Names {
 public:
  Names(const Instance& instance, const Problem& problem);

  string nameOf(Var x) const;
  bool isNumbered(Var x) const { return x >= instance_.variables() && !isBrief(x); }
  string meaningOf(Var x) const;  // of one that was introduced

  // The engine minimises, so it holds a maximised cost negated. These give it the user's sign.
  int signOf(Var x) const { return x == problem_.cost ? instance_.sign() : 1; }
  pair<Rel, Value> claimOf(const Store& store, Atom atom) const;

 private:
  bool isBrief(Var x) const;
  Expr expanded(const Expr& e) const;

  const Instance& instance_;
  const Problem& problem_;
  std::map<Var, Expr> brief_;  // the meanings that serve as names, expanded
  vector<int> origins_;        // by variable: the first constraint that mentions it
};

}  // namespace mini
