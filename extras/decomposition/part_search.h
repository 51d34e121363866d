// A part of the tree that is too large for tables is searched, as a problem of its own, once for
// each tuple of its separator. The results are remembered as a factor, so it is never searched
// again (after BTD: Jégou and Terrioux, 2003; de Givry, Schiex and Verfaillie, 2006). An
// independent part is the case of an empty separator.
#pragma once

#include "extras/decomposition/factor.h"

namespace mini {

// A whole solver at work on a problem.
class Subsolver {
 public:
  // Is given each solution, by variable of that problem. In optimisation, the last is the best.
  using Report = std::function<void(const vector<Value>&)>;
  using Maker = std::function<unique_ptr<Subsolver>(Problem, Report)>;

  virtual ~Subsolver() = default;
  virtual bool step() = 0;  // true when it has finished
};

template <class Algebra> class PartSearch {
 public:
  using Cell = typename Algebra::Cell;

  struct Task {
    vector<Var> own;
    vector<Var> separator;
    vector<const Network::Item*> items;
    vector<const Factor<Cell>*> factors;  // from the parts below
  };

  static bool canTake(const Task& task);  // a table holds only costs of 32 bits
  PartSearch(const Network& network, Task task, const Subsolver::Maker& make);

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
  const Subsolver::Maker& make_;
  Problem problem_;
  std::map<Var, Var> locals_;  // by variable of the network: the problem's
  vector<Value> values_;       // by variable of the network
  Odometer tuples_;
  unique_ptr<Subsolver> solver_;
  Factor<Cell> results_;
  vector<vector<Value>> solutions_;
};

}  // namespace mini
