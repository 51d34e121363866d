// Recovers the structure that flattening to five kinds of constraint hid.
#pragma once

#include <numeric>

#include "model/problem.h"

namespace mini {

// Moves unary constraints into the domains, and replaces variables that must be equal by one of them.
void mergeAliases(Problem& problem);

// Restates as clauses the sums and small tables that are clauses in disguise.
void recoverClauses(Problem& problem);

// Finds sets of variables that differ pairwise, and adds allDifferent on those that are short of values.
std::vector<std::vector<int>> recoverCliques(Problem& problem);

// Where values are mere labels, keeps only some of the equivalent solutions, an optimal one among them.
void breakValueSymmetry(Problem& problem, std::vector<std::vector<int>> cliques);

// By variable: the primitive that computes it from other variables, or kInput. No variable depends on itself.
constexpr int kInput = -1;
std::vector<int> findDefinitions(const Problem& problem);

// Rewrites the objective in the terms of the sums that define its variables.
void expandObjective(Problem& problem);

// Disjoint sets of variables, each named after its smallest member.
class Partition {
 public:
  explicit Partition(std::size_t size) : parent_(size) { std::iota(parent_.begin(), parent_.end(), 0); }
  int find(int x) {
    while (parent_[x] != x) x = parent_[x] = parent_[parent_[x]];
    return x;
  }
  void unite(int x, int y) {
    const int a = find(x), b = find(y);
    parent_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<int> parent_;
};

}  // namespace mini
