// The model reduced to a few primitive constraints over plain variables. The instance's variables
// keep their numbers, and auxiliary ones follow. Each auxiliary is a function of those, so
// solutions correspond one to one.
#pragma once

#include <map>

#include "model/primitive.h"

namespace mini {

constexpr Value kMaxTableDomain = 1 << 20;

struct Problem {
  vector<IntSet> domains;
  vector<Primitive> primitives;
  vector<int> aliases;                 // by variable of the instance: the one that stands for it
  optional<int> contradiction;         // the origin of what is already known to rule everything out
  std::function<void()> poll = [] {};  // called often; may throw to stop the work

  // The objective, negated if it is maximised, is the greatest of these sums.
  vector<LinearSum> costs;
  vector<Term> objective;  // if it is one sum: its terms, which presolve may break down further
  Value offset = 0;        // what that sum has beyond them
  Value leastCost = -kMaxMagnitude;
  Value costStep = 1;  // any two costs differ by a multiple of it

  // The variable through which the search limits the objective. It is only at least the objective,
  // and presolve never sees it: see addCostVariable().
  int cost = -1;

  // By variable, if the instance names some to branch on first: whether it is none of them.
  vector<bool> postponed;

  // So many variables and primitives were there before presolve began to derive others.
  int originalVariables = 0;
  size_t originalPrimitives = 0;

  // For an observer only: what auxiliary variables stand for, each in terms of earlier ones.
  optional<std::map<int, Expr>> meanings;

  int variables() const { return narrow(domains.size()); }
  bool hasVariable(int x) const { return x >= 0 && x < variables(); }  // an engine may have more
  bool isPostponed(int x) const { return x < ssize(postponed) && postponed[x]; }
  bool hasCost() const { return !costs.empty(); }
  Value spanOf(int x) const { return domains[x].hull().size(); }
  Value costOf(const std::function<Value(int)>& valueOf) const;  // of a solution

  // Keeps only these values of x. A domain is never emptied: the problem is refuted instead.
  void restrict(int x, const IntSet& values, int origin = -1);
  void refute(int origin = -1) { contradiction = contradiction.value_or(origin); }

  IntSet valuesOf(const vector<int>& vars) const;    // the union of their domains
  double tuplesOver(const vector<int>& vars) const;  // the size of their product
};

// Steps through the tuples of a Cartesian product, last position fastest; false after the last.
bool advance(vector<int>& tuple, const vector<int>& sizes);

}  // namespace mini
