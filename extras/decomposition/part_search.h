// A part of the tree that is too large for tables is searched, as a problem of its own, once for
// each tuple of its separator. The results are remembered as a factor, so it is never searched
// again (after BTD: Jégou and Terrioux, 2003; de Givry, Schiex and Verfaillie, 2006). An
// independent part is the case of an empty separator.
#pragma once

#include "extras/decomposition/factor.h"
#include "extras/portfolio/subsolver.h"

namespace mini {

template <class Algebra> class PartSearch {
 public:
  using Cell = typename Algebra::Cell;

  struct Task {
    vector<Var> own;
    vector<Var> separator;
    vector<const Network::Item*> items;
    vector<const Factor<Cell>*> factors;  // from the parts below
  };

  PartSearch(const Network& network, Task task, Workspace& workspace);

  bool step();  // true when it has finished

  // By tuple of the separator: the result, and values of the part's own variables that give it.
  Factor<Cell> takeResults() { return std::move(results_); }
  vector<vector<Value>> takeSolutions() { return std::move(solutions_); }

 private:
  Var localOf(Var x);
  void addItem(const Network::Item& item);
  void addFactor(const Factor<Cell>& factor);
  void addCost(const LinearSum& cost);
  void note(const vector<Value>& solution);

  const Network& network_;
  Algebra algebra_;
  Task task_;
  Workspace& workspace_;
  Problem problem_;
  std::map<Var, Var> locals_;  // by variable of the network: the problem's
  vector<Value> values_;       // by variable of the network
  Odometer tuples_;
  optional<Subsolver> solver_;
  Factor<Cell> results_;
  vector<vector<Value>> solutions_;
};

}  // namespace mini
