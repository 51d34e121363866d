// Lagrangian lower bounds (Fisher, 1981). Adding multiples of the linear constraints to the objective gives a sum
// that every solution satisfies, and with good multiples its least value is the bound of the linear relaxation. They
// are sought in floating point, by the primal-dual method of Pock and Chambolle (ICCV 2011), at one pass over the
// coefficients a step. They are then rounded, so the sum that is posted is exact whatever their quality.
#pragma once

#include <cmath>

#include "propagators/sum.h"
#include "search/search.h"

namespace mini {

class Lagrange {
 public:
  explicit Lagrange(Search& search)
      : search_(search), engine_(search.engine), costs_(search.cost), norms_(search.cost, 1e-9), point_(search.cost) {
    for (const auto [coeff, x] : search.problem.objective) {
      costs_[x] = static_cast<double>(coeff);
      balance_ += std::abs(costs_[x]) / static_cast<double>(search.problem.objective.size());
    }
    for (const Primitive& p : search.problem.primitives) {
      if (p.kind != Primitive::kLinear || p.op == Op::Ne || p.vars.empty()) continue;
      Row& row = rows_.emplace_back(Row{&p});
      for (const Value coeff : p.coeffs) row.unit = std::max(row.unit, std::abs(static_cast<double>(coeff)));
      for (const auto [coeff, x] : p.terms()) {
        row.norm += std::abs(static_cast<double>(coeff));
        norms_[x] += std::abs(static_cast<double>(coeff)) / row.unit;
      }
    }
  }

  bool applies() const { return std::ranges::any_of(search_.problem.objective, [&](Term t) { return norms_[t.var] > 1e-6; }); }

  // Improves the multiples until the engine's work reaches `until`, and offers the relaxation's values as phases.
  void work(std::uint64_t until) {
    for (; engine_.work() < until; engine_.breathe()) step();
    for (Var x = 0; x < std::ssize(point_); ++x) search_.phases[x] = engine_.domain(x).ceiling(std::llround(point_[x]));
    if (bound_ > posted_ + 0.01 && bound_ > static_cast<double>(engine_.domain(search_.cost).min) - 0.5) post();
  }

 private:
  struct Row {
    const Primitive* sum;
    double unit = 0, norm = 0, multiple = 0, bestMultiple = 0;
  };

  void step() {
    std::vector<double>& reduced = scratch_ = costs_;
    auto bound = static_cast<double>(search_.problem.offset);
    for (const Row& row : rows_) {
      bound -= row.multiple * static_cast<double>(row.sum->constant);
      for (std::size_t i = 0; i < row.sum->vars.size(); ++i) reduced[row.sum->vars[i]] += row.multiple * static_cast<double>(row.sum->coeffs[i]);
      engine_.spend(4 + row.sum->vars.size());
    }
    for (Var x = 0; x < std::ssize(point_); ++x) {
      const auto min = static_cast<double>(engine_.domain(x).min), max = static_cast<double>(engine_.domain(x).max);
      bound += reduced[x] * (reduced[x] > 0 ? min : max);
      const double old = std::exchange(point_[x], std::clamp(point_[x] - reduced[x] / (norms_[x] * balance_), min, max));
      scratch_[x] = 2 * point_[x] - old;
    }
    engine_.spend(2 * point_.size());
    for (Row& row : rows_) {
      if (bound > bound_) row.bestMultiple = row.multiple;
      auto excess = static_cast<double>(-row.sum->constant);
      for (std::size_t i = 0; i < row.sum->vars.size(); ++i) excess += static_cast<double>(row.sum->coeffs[i]) * scratch_[row.sum->vars[i]];
      row.multiple += balance_ * excess / (row.norm * row.unit);
      if (row.sum->op == Op::Le) row.multiple = std::max(row.multiple, 0.0);
    }
    bound_ = std::max(bound_, bound);
  }

  // scale * (objective - cost) + sum(multiple * (row - constant)) <= 0, unless that could overflow.
  void post() {
    constexpr Value kScale = 1 << 16;
    std::vector<Term> terms;
    Value limit = 0;
    double magnitude = 0;
    const auto add = [&](double multiple, const std::vector<Term>& row, Value constant) {
      const auto size = [&](Value v) { return std::abs(static_cast<double>(v)) + 1; };
      const double factor = std::round(multiple * kScale);
      magnitude += std::abs(factor) * size(constant);
      for (const auto [coeff, x] : row) magnitude += std::abs(factor) * size(coeff) * (size(engine_.domain(x).min) + size(engine_.domain(x).max));
      if (!(magnitude < kMaxMagnitude)) return;
      limit += static_cast<Value>(factor) * constant;
      for (const auto [coeff, x] : row) terms.push_back({static_cast<Value>(factor) * coeff, x});
    };
    add(1, search_.problem.objective, -search_.problem.offset);
    add(1, {{-1, search_.cost}}, 0);
    for (const Row& row : rows_) add(row.bestMultiple, row.sum->terms(), row.sum->constant);
    posted_ = bound_;
    if (!(magnitude < kMaxMagnitude)) return;
    mergeTerms(terms);
    if (sum_ != nullptr) engine_.retire(*sum_);
    sum_ = &engine_.add(std::make_unique<Sum>(engine_, terms, limit));
    engine_.propagate();
  }

  Search& search_;
  Engine& engine_;
  std::vector<Row> rows_;
  std::vector<double> costs_, norms_, point_, scratch_;  // by variable
  double balance_ = 0;                                   // of the steps in the multiples against those in the point
  double bound_ = -HUGE_VAL, posted_ = -HUGE_VAL;
  const Propagator* sum_ = nullptr;
};

}  // namespace mini
