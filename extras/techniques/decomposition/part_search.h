// A part of the tree that is too large for tables is searched, as a problem of its own, once for
// each tuple of its separator. The results are remembered as a factor, so it is never searched
// again (after BTD: Jégou and Terrioux, 2003; de Givry, Schiex and Verfaillie, 2006). An
// independent part is the case of an empty separator.
#pragma once

#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/decomposition/factor.h"
#include "extras/techniques/portfolio/subsolver.h"

namespace mini {

template <class Algebra> class PartSearch {
 public:
  using Cell = typename Algebra::Cell;

  struct Subproblem {
    vector<Var> own;
    vector<Var> separator;
    vector<const Network::Item*> items;
    vector<const Factor<Cell>*> factors;  // from the parts below
  };

  PartSearch(const Network& network, Subproblem task, Workspace& workspace)
      : network_(network), algebra_(network), task_(std::move(task)), workspace_(workspace),
        tuples_(network.odometerOver(task_.separator)), results_{task_.separator} {
    for (const vector<Var>& vars : {task_.separator, distinct(task_.own)})
      for (const Var x : vars) localOf(x);
    if (network.hasCost()) problem_.costs = {{{}, network.addsCosts() ? 0 : network.leastCost()}};
    for (const Network::Item* item : task_.items) addItem(*item);
    for (const Factor<Cell>* factor : task_.factors) addFactor(*factor);
    body_.aliases = numbersBelow(problem_.variables());
  }

  // True when it has finished. It throws TooLarge if the part's share of the cost passes the limit.
  bool step() {
    if (!solver_) {
      Draft given = problem_;
      for (size_t place = 0; place < task_.separator.size(); ++place)
        given.domains[locals_.at(task_.separator[place])] = {tuples_.tuple()[place],
                                                             tuples_.tuple()[place]};
      workspace_.budget().allocate(real(task_.own.size() * sizeof(Value) + Algebra::bytesOf({})));
      results_.cells.push_back(algebra_.impossible());
      solutions_.emplace_back();
      solver_.emplace(workspace_, Algebra::kCounts ? Goal::Count : Goal::Best,
                      FullProblem(Space(std::move(given)), body_),
                      std::bind_front(&PartSearch::note, this));
    }
    if (!solver_->step()) return false;
    solver_.reset();
    return !tuples_.advance();
  }

  // It is independent, and its search is getting on.
  bool isNearItsEnd() const {
    return task_.separator.empty() && (!solver_ || solver_->isProgressing());
  }

  // By tuple of the separator: the result, and values of the part's own variables that give it.
  Factor<Cell> takeResults() { return std::move(results_); }
  vector<vector<Value>> takeSolutions() { return std::move(solutions_); }

 private:
  Var localOf(Var x) {
    const auto [entry, isNew] = locals_.try_emplace(x, problem_.variables());
    if (isNew) problem_.domains.push_back(network_.domain(x));
    return entry->second;
  }

  void addItem(const Network::Item& item) {
    if (item.constraint == nullptr) {
      LinearSum cost = item.cost;
      for (Term& term : cost.terms) term.var = localOf(term.var);
      return addCost(cost);
    }
    FullPrimitive p = *item.constraint;
    p.role = Role::Stated;
    renumber(p, [&](Var x) { return localOf(x); });
    body_.primitives.push_back(std::move(p));
  }

  // A new variable says which of the possible tuples holds. The values and the cost are functions
  // of that, so they may be of any size.
  void addFactor(const Factor<Cell>& factor) {
    const vector<Var> scope = mapped(factor.scope, [&](Var x) { return localOf(x); });
    FullBuilder builder(problem_, body_);
    const auto possible = ranges::count_if(factor.cells, Algebra::isPossible);
    const Var choice = builder.fresh({0, possible - 1});
    vector<vector<Var>> columns(scope.size());
    vector<Var> costs;
    Odometer tuples = network_.odometerOver(factor.scope);
    for (const Cell& cell : factor.cells) {
      if (Algebra::isPossible(cell)) {
        for (size_t place = 0; place < scope.size(); ++place)
          columns[place].push_back(builder.constant(tuples.tuple()[place]));
        if constexpr (!Algebra::kCounts) costs.push_back(builder.constant(cell));
      }
      tuples.advance();
    }
    for (size_t place = 0; place < scope.size(); ++place)
      builder.element(choice, columns[place], scope[place]);
    if (network_.hasCost()) addCost({{{1, builder.element(choice, costs)}}});
  }

  void addCost(const LinearSum& cost) {
    if (!network_.hasCost()) return;
    if (!network_.addsCosts()) return problem_.costs.push_back({merged(cost.terms), cost.constant});
    ranges::copy(cost.terms, std::back_inserter(problem_.costs[0].terms));
    problem_.costs[0].constant += cost.constant;
  }

  // A solution counts as often as the parts below can complete it.
  void note(const vector<Value>& solution) {
    Cell cell = algebra_.ofCost(problem_.costOf(solution));
    if constexpr (Algebra::kCounts) {
      values_.resize(network_.variables());
      for (const auto& [x, local] : locals_) values_[x] = solution[local];
      for (const Factor<Cell>* factor : task_.factors)
        algebra_.join(cell, factor->cells[cellOf(network_, factor->scope, values_)]);
    }
    if (algebra_.merge(results_.cells.back(), cell))
      solutions_.back() = mapped(task_.own, [&](Var x) { return solution[locals_.at(x)]; });
  }

  const Network& network_;
  Algebra algebra_;
  Subproblem task_;
  Workspace& workspace_;
  Draft problem_;
  Body body_;
  std::map<Var, Var> locals_;  // by variable of the network: the problem's
  vector<Value> values_;       // by variable of the network
  Odometer tuples_;
  optional<Subsolver> solver_;
  Factor<Cell> results_;
  vector<vector<Value>> solutions_;
};

}  // namespace mini
