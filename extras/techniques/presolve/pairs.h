// Two tasks, or boxes, that cannot overlap come in one order or the other. A 0/1 variable, a
// *flag*, for that order is what the search best branches on and learns about (Grimes and Hebrard,
// 2015). Flags grow with the square of the tasks, so they are given only within a budget. Where
// they say all that a global primitive does, they take its place as the stated constraints.
#pragma once

#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/portfolio/budget.h"

namespace mini {

class Pairs {
 public:
  Pairs(FullProblem& problem, Budget& budget)
      : problem_(problem), builder_(problem), budget_(budget) {}

  bool canAfford(size_t count, const vector<int>& scope) const;

  // Requires that the two are apart, unless one has a length among the exempting ones.
  void separate(const flat::Box& a, const flat::Box& b, const IntSet& exempting, Role role,
                int origin);

 private:
  LinearSum overrunOf(flat::Side first, flat::Side second) const;
  void addFlag(const LinearSum& forwards, const LinearSum& backwards,
               const vector<Test>& exemptions);
  void addClause(const vector<LinearSum>& overruns, vector<Test> ways);

  FullProblem& problem_;
  FullBuilder builder_;
  Budget& budget_;
  std::set<std::array<int, 4>> flagged_;
};

}  // namespace mini
