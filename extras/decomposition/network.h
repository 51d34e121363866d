// What a decomposition takes apart: the constraints that the model states, and the objective in
// pieces. Implied constraints and the objective's own sum are left out, since they would tie
// everything together. Each variable that is not fixed is a *member*, unless it is an auxiliary one
// that only those constraints mention: its value then follows from the members'.
#pragma once

#include "extras/portfolio/budget.h"
#include "extras/primitives/evaluation.h"
#include "search/context.h"

namespace mini {

class Network {
 public:
  // Both a constraint and a piece of the objective are *items*. The constraints come first.
  struct Item {
    const Primitive* constraint;  // or null
    LinearSum cost;
    vector<Var> scope;  // those of its variables that are not fixed, sorted
  };

  Network(const Problem& problem, vector<IntSet> domains, Budget& budget);

  int variables() const { return narrow(domains_.size()); }
  const IntSet& domain(Var x) const { return domains_[x]; }
  double tuplesOver(const vector<Var>& vars) const;
  const vector<Item>& items() const { return items_; }
  const vector<Var>& members() const { return members_; }  // see the top of the file
  bool hasCost() const { return hasCost_; }
  bool addsCosts() const { return addsCosts_; }  // and else the greatest counts
  Value leastCost() const { return leastCost_; }

 private:
  void add(const Primitive* constraint, LinearSum cost, vector<Var> vars);

  vector<IntSet> domains_;
  vector<Item> items_;
  vector<Var> members_;
  bool hasCost_;
  bool addsCosts_;
  Value leastCost_;
};

vector<IntSet> domainsAtRoot(const Context& context);

}  // namespace mini
