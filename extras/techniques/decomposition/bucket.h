// Bucket elimination (Bertelè and Brioschi, 1972; Dechter, 1999). All the factors on a variable are
// joined, and its values are merged away, which leaves one factor on its separator. That is exact,
// and takes a step for each factor and each tuple of the variable and its separator.
#pragma once

#include "extras/techniques/decomposition/factor.h"

namespace mini {

using Rank = std::uint16_t;  // of a value in its domain

inline Value stepsToEvaluate(const Network::Item& item) {
  constexpr int kStepsPerEvaluation = 10;
  return kStepsPerEvaluation +
         (item.constraint != nullptr ? stepsToEvaluate(*item.constraint) : ssize(item.scope));
}

// `values` must hold those of the fixed variables.
template <class Algebra>
Factor<typename Algebra::Cell> tabulate(const Network& network, const Network::Item& item,
                                        vector<Value>& values, Budget& budget) {
  const Algebra algebra(network);
  Factor<typename Algebra::Cell> factor = {item.scope};
  Odometer tuples = network.odometerOver(item.scope);
  const Value steps = stepsToEvaluate(item);
  do {
    budget.spend(steps);
    for (size_t i = 0; i < item.scope.size(); ++i) values[item.scope[i]] = tuples.tuple()[i];
    Value cost = item.cost.constant;
    for (const auto [coeff, x] : item.cost.terms) cost += coeff * values[x];
    if (item.constraint == nullptr) factor.cells.push_back(algebra.ofCost(cost));
    else if (violationOf(*item.constraint, values) == 0) factor.cells.push_back(algebra.neutral());
    else factor.cells.push_back(algebra.impossible());
  } while (tuples.advance());
  return factor;
}

template <class Algebra> class Bucket {
 public:
  using Cell = typename Algebra::Cell;

  // The factors' variables must be x, or in the separator. x may be kNoVar.
  Bucket(const Network& network, Var x, const vector<Var>& separator,
         const vector<Factor<Cell>>& factors)
      : network_(network), algebra_(network), separator_(separator),
        size_(x == kNoVar ? 1 : network.domain(x).size()), jumps_(separator.size()) {
    for (const Factor<Cell>& factor : factors) {
      cursors_.push_back({factor.cells.data(), strideOf(x, factor)});
      Index rewound = 0;  // by the later variables, when they return to their first values
      for (auto place = ssize(separator) - 1; place >= 0; --place) {
        const Index stride = strideOf(separator[place], factor);
        jumps_[place].push_back(stride - rewound);
        rewound += stride * (network.domain(separator[place]).size() - 1);
      }
    }
  }

  // Also lists, for each cell, the value of x that a solution should take.
  Factor<Cell> eliminate(vector<Rank>& choices, Budget& budget) {
    Factor<Cell> message = {separator_};
    message.cells.resize(static_cast<size_t>(network_.tuplesOver(separator_)),
                         algebra_.impossible());
    choices.resize(message.cells.size());
    Odometer tuples = network_.odometerOver(separator_);
    for (size_t cell = 0; cell < choices.size(); ++cell) {
      for (Index a = 0; a < size_; ++a)
        if (offer(a, message.cells[cell])) choices[cell] = narrow<Rank>(a);
      budget.spend(Algebra::kStepsPerJoin * size_ * cursors_.size());
      const optional<int> place = tuples.advance();
      for (size_t i = 0; i < cursors_.size() && place; ++i) cursors_[i].cell += jumps_[*place][i];
    }
    return message;
  }

 private:
  // Where a factor stands: at the present tuple of the separator, and the first value of x.
  struct Cursor {
    const Cell* cell;
    Index stride;  // of x
  };

  // How far apart the cells of neighbouring values are; 0 if the factor lacks the variable.
  Index strideOf(Var y, const Factor<Cell>& factor) const {
    Index stride = 1;
    for (const Var z : std::views::reverse(factor.scope)) {
      if (z == y) return stride;
      stride *= network_.domain(z).size();
    }
    return 0;
  }

  bool offer(Index a, Cell& merged) const {
    for (const auto [cell, stride] : cursors_)
      if (!algebra_.isPossible(cell[a * stride])) return false;
    Cell joined = algebra_.neutral();
    for (const auto [cell, stride] : cursors_) algebra_.join(joined, cell[a * stride]);
    return algebra_.merge(merged, joined);
  }

  const Network& network_;
  Algebra algebra_;
  const vector<Var>& separator_;
  Index size_;
  vector<Cursor> cursors_;       // by factor
  vector<vector<Index>> jumps_;  // by the place that goes up, and by factor
};

}  // namespace mini
