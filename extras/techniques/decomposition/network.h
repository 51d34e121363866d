// What a decomposition takes apart: the constraints that the model states, and the objective in
// pieces. Implied constraints and the objective's own sum are left out, since they would tie
// everything together. Each variable that is not fixed is a *member*, unless it is an auxiliary one
// that only those constraints mention: its value then follows from the members'.
#pragma once

#include "extras/globals/flat/evaluation.h"
#include "extras/techniques/context.h"
#include "extras/techniques/portfolio/budget.h"

namespace mini {

class Network : private Draft {
 public:
  // Both a constraint and a piece of the objective are *items*. The constraints come first.
  struct Item {
    const FullPrimitive* constraint;  // or null
    LinearSum cost;
    vector<Var> scope;  // those of its variables that are not fixed, sorted
  };

  Network(const FullProblem& problem, vector<IntSet> domains, Budget& budget);

  using Draft::odometerOver, Draft::tuplesOver, Draft::variables;
  const IntSet& domain(Var x) const { return domains[x]; }
  const vector<Item>& items() const { return items_; }
  const vector<Var>& members() const { return members_; }  // see the top of the file
  bool hasCost() const { return hasCost_; }
  bool addsCosts() const { return addsCosts_; }  // and else the greatest counts
  Value leastCost() const { return leastCost_; }

 private:
  void add(const FullPrimitive* constraint, LinearSum cost, vector<Var> vars);

  vector<Item> items_;
  vector<Var> members_;
  bool hasCost_;
  bool addsCosts_;
  Value leastCost_;
};

vector<IntSet> domainsAtRoot(const Context& context);

}  // namespace mini
