// Lagrangian lower bounds (Fisher, 1981). Adding multiples of the linear constraints to the objective gives a sum
// that every solution satisfies, and with good multiples its least value is the bound of the linear relaxation. They
// are sought in floating point, by the primal-dual method of Pock and Chambolle (ICCV 2011), at one pass over the
// coefficients a step. They are then rounded, so the sum that is posted is exact whatever their quality.
#pragma once

#include "search/search.h"

namespace mini {

struct Lagrange {
  explicit Lagrange(Search& search) : search_(search), columns_(search.phases.size()) {
    for (const auto [coeff, x] : problem_.objective)
      balance_ += std::abs(columns_[x].cost = real(coeff)) / real(ssize(problem_.objective));
    for (const Primitive& p : problem_.primitives) {
      if (p.coeffs.empty() || p.op == Op::Ne || p.bounds(problem_.cost)) continue;
      Row& row = rows_.emplace_back(Row{p.terms(), p.constant, p.op == Op::Le ? 0 : -HUGE_VAL});
      const double unit = std::abs(real(ranges::max(p.coeffs, {}, [](Value c) { return std::abs(c); })));
      for (const auto [coeff, x] : row.terms) row.norm += std::abs(real(coeff)) * unit;
      for (const auto [coeff, x] : row.terms) columns_[x].norm += std::abs(real(coeff)) / unit;
    }
  }

  bool applies() const { return any_of(columns_, &Column::isCoupled); }

  // Improves the multiples until the engine's work reaches `until`, and offers the relaxation's values as phases.
  void work(uint64_t until) {
    const double before = bound_;
    for (; engine_.work() < until; engine_.breathe()) step();
    for (const Var x : iota(columns_.size())) search_.phases[x] = engine_.domain(x).ceiling(llround(columns_[x].value));
    if (bound_ > before + 0.001 && bound_ > real(engine_.domain(problem_.cost).min) - 0.99) post();
  }

 private:
  struct Row {
    vector<Term> terms;
    Value constant;
    double floor, norm = 0, multiple = 0, bestMultiple = 0;  // the multiple of an inequality cannot be negative
  };
  struct Column {
    double cost = 0, norm = 1e-9, value = 0, extrapolated = 0, pull = 0;  // pull: what the rows add to the cost
    bool isCoupled() const { return cost != 0 && norm > 1e-6; }
  };

  void step() {
    double bound = real(problem_.offset);
    for (const Row& row : rows_) {
      bound -= row.multiple * real(row.constant);
      for (const auto [coeff, x] : row.terms) columns_[x].pull += row.multiple * real(coeff);
      engine_.spend(4 + row.terms.size());
    }
    for (Var x = 0; Column & c : columns_) {
      const double min = real(engine_.domain(x).min), max = real(engine_.domain(x++).max);
      const double reduced = c.cost + exchange(c.pull, 0);
      bound += reduced * (reduced > 0 ? min : max);
      const double old = exchange(c.value, std::clamp(c.value - reduced / (c.norm * balance_), min, max));
      c.extrapolated = 2 * c.value - old;
    }
    engine_.spend(3 * columns_.size());
    for (Row& row : rows_) {
      if (bound > bound_) row.bestMultiple = row.multiple;
      double excess = -real(row.constant);
      for (const auto [coeff, x] : row.terms) excess += real(coeff) * columns_[x].extrapolated;
      row.multiple = std::max(row.multiple + balance_ * excess / row.norm, row.floor);
    }
    bound_ = std::max(bound_, bound);
  }

  // scale * (objective - cost) + sum(multiple * (row - constant)) <= 0, unless that could overflow.
  void post() {
    vector<Term> terms;
    Value limit = 0;
    double size = 0;
    const auto add = [&](double multiple, const vector<Term>& row, Value constant) {
      const double factor = std::round(multiple * 65536);
      size += std::abs(factor) * (1 + std::abs(real(constant)));
      for (const auto [c, x] : row) size += std::abs(factor * real(c)) * real(1 + problem_.domains[x].magnitude());
      if (!(size < kMaxMagnitude)) return false;
      limit += static_cast<Value>(factor) * constant;
      for (const auto [c, x] : row) terms.push_back({static_cast<Value>(factor) * c, x});
      return true;
    };
    if (!add(1, problem_.objective, -problem_.offset) || !add(1, {{-1, problem_.cost}}, 0)) return;
    if (all_of(rows_, [&](const Row& row) { return add(row.bestMultiple, row.terms, row.constant); }))
      engine_.retire(exchange(sum_, &engine_.add<Sum>(merged(terms), limit)));
  }

  Search& search_;
  Engine& engine_ = search_.engine;
  const Problem& problem_ = search_.problem;
  vector<Row> rows_;
  vector<Column> columns_;
  double bound_ = -HUGE_VAL, balance_ = 0;  // the balance weighs steps in the multiples against steps in the values
  const Propagator* sum_ = nullptr;
};

}  // namespace mini
