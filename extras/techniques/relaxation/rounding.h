// Mixed-integer rounding cuts (Marchand and Wolsey, 2001). Rows are added up to an equation over
// quantities that are whole and not negative: the slacks, and each column's distance from its
// nearest bound. Dividing that by a weight and rounding gives a cut. From a row of the tableau it
// is Gomory's, from a knapsack a cover, and along a path of rows a flow cover. The values only
// guide: each cut is computed in integers. An attempt is linear in the entries of its rows.
#pragma once

#include "extras/techniques/presolve/integers.h"
#include "extras/techniques/relaxation/columns.h"

namespace mini {

class Rounding {
 public:
  // The store must be at the root.
  Rounding(const Program& program, const Store& store, const vector<double>& values, Budget& budget)
      : program_(program), store_(store), values_(values), budget_(budget) {
    for (const Program::Row& row : program.rows)
      slacks_.push_back(real(row.constant) - activityOf(row.terms, values));
    for (const Program::Block& block : program.blocks)
      fullest_.push_back(ranges::max(block.columns(), {}, [&](int c) { return values[c]; }));
    budget.spend(program.entries + ssize(values));
  }

  // From a stated row that is tight, each step cancels the column that is furthest from its bounds.
  void tryPathFrom(int row) {
    const auto isFractional = [&](Term term) { return distanceOf(term.var) > kTiny; };
    if (!isTight(row) || none_of(program_.rows[row].terms, isFractional)) return;
    Combination path = {{1, row}};
    while (tryRounding(path, {}) && path.size() < kLongestPath && extend(path)) continue;
  }

  // Only if the multipliers are fractions with a small denominator, which keeps the cut small.
  void tryTableauRow(const vector<double>& multipliers) {
    double denominator = 1;
    for (const double multiplier : multipliers) {
      denominator *= denominatorOf(multiplier * denominator);
      if (!(denominator * std::max(std::abs(multiplier), 1.0) < kLargestFactor)) return;
    }
    Combination combination;
    for (int row = 0; row < ssize(multipliers); ++row)
      combination.push_back({std::llround(multipliers[row] * denominator), row});
    budget_.spend(4 * multipliers.size());
    tryRounding(merged(combination), {std::llround(denominator)});
  }

  // Those that lie furthest from the values.
  vector<flat::Linear> deepestCuts() const {
    vector<flat::Linear> deepest;
    for (const auto& [depth, cut] : std::views::reverse(cuts_))
      if (deepest.size() < kMostCuts) deepest.push_back(cut);
    return deepest;
  }

 private:
  static constexpr size_t kLongestPath = 8;
  static constexpr size_t kLongestCut = 200;
  static constexpr size_t kMostDivisors = 6;
  static constexpr size_t kMostCuts = 50;
  static constexpr Value kFinestGrain = 1000;  // see rounded()
  static constexpr double kLargestFactor = 1e6;
  static constexpr double kLargestLimit = 1e12;  // of the size of a combination
  static constexpr double kTiny = 1e-4;
  static constexpr double kLeastDepth = 0.01;
  static constexpr int kStepsPerTerm = 30;

  using Combination = vector<Term>;  // of rows

  // weight * (sign * (sum of the terms) + origin), where the bracket is never negative.
  struct Quantity {
    Value weight;
    double amount;            // of the bracket
    const vector<Term>* row;  // whose slack it is; or null for the column alone
    int column;
    Value sign;
    Value origin;
  };
  struct Equation {
    vector<Quantity> quantities;
    Value total = 0;
  };

  bool isTight(int row) const { return slacks_[row] < kTiny * (1 + std::abs(slacks_[row])); }

  Range boundsOf(int column) const {
    const Program::Block& block = program_.blockOf(column);
    if (!block.isInterval) return {0, 1};
    return {store_.domain(block.var).min, store_.domain(block.var).max};
  }

  double distanceOf(int column) const {
    const auto [lo, hi] = boundsOf(column);
    return std::min(values_[column] - real(lo), real(hi) - values_[column]);
  }

  // By continued fractions.
  static double denominatorOf(double x) {
    double before = 0;
    double denominator = 1;
    double rest = x - std::floor(x);
    while (std::abs(std::remainder(x * denominator, 1)) > kTiny * kTiny * denominator) {
      const double whole = std::floor(1 / rest);
      rest = 1 / rest - whole;
      before = std::exchange(denominator, whole * denominator + before);
    }
    return denominator;
  }

  vector<Term> termsOf(const Combination& combination) const {
    LinearSum sum;
    for (const auto [factor, row] : combination) addTo(sum, {program_.rows[row].terms}, factor);
    budget_.spend(kStepsPerTerm * sum.terms.size());
    return merged(std::move(sum.terms));
  }

  // By the shortest of the other tight rows. False if there is none.
  bool extend(Combination& path) const {
    vector<Term> terms = termsOf(path);
    std::erase_if(terms, [&](Term t) { return !program_.blockOf(t.var).isInterval; });
    ranges::stable_sort(terms, std::greater(), [&](Term t) { return distanceOf(t.var); });
    for (const auto [own, column] : terms) {
      vector<Program::Entry> entries = program_.columns[column].entries;
      std::erase_if(entries, [&](Program::Entry entry) {
        return !isTight(entry.row) || ranges::count(path, entry.row, &Term::var) > 0;
      });
      if (entries.empty() || distanceOf(column) < kTiny) continue;
      const auto lengthOf = [&](Program::Entry e) { return program_.rows[e.row].terms.size(); };
      const auto [row, other] = ranges::min(entries, {}, lengthOf);
      const Value divisor = std::gcd(own, other);
      if (std::abs(real(other / divisor)) > kLargestFactor) return false;
      for (Term& step : path) step.coeff *= other / divisor;
      path.push_back({-own / divisor, row});
      return true;
    }
    return false;
  }

  Equation equationOf(const Combination& combination) const {
    Equation equation;
    for (const auto [factor, number] : combination) {
      const Program::Row& row = program_.rows[number];
      equation.total += factor * row.constant;
      if (row.op == Op::Eq) continue;
      equation.quantities.push_back({factor, slacks_[number], &row.terms, 0, -1, row.constant});
    }
    std::map<int, vector<Value>> blocks;  // each with a coefficient for each of its columns
    for (const auto [coeff, column] : termsOf(combination)) {
      const Program::Block& block = program_.blockOf(column);
      vector<Value>& coeffs = blocks[program_.columns[column].block];
      coeffs.resize(block.columns().size());
      coeffs[column - block.first] = coeff;
    }
    for (const auto& [block, coeffs] : blocks) addBlock(equation, block, coeffs);
    return equation;
  }

  // The columns of a choice are measured against its fullest, which is 1 less all the others.
  void addBlock(Equation& equation, int number, const vector<Value>& coeffs) const {
    const Program::Block& block = program_.blocks[number];
    const Value base = coeffs[fullest_[number] - block.first];
    if (block.isInterval) {
      const auto [lo, hi] = boundsOf(block.first);
      const Value sign = 2 * values_[block.first] > real(lo + hi) ? -1 : 1;
      const Value bound = sign > 0 ? lo : hi;
      equation.total -= base * bound;
      const double amount = distanceOf(block.first);
      equation.quantities.push_back(
          {sign * base, amount, nullptr, block.first, sign, -sign * bound});
      return;
    }
    equation.total -= base;
    budget_.spend(kStepsPerTerm * block.columns().size());
    for (const int column : block.columns()) {
      const Value weight = coeffs[column - block.first] - base;
      if (weight != 0 && program_.columns[column].isLiveIn(store_))
        equation.quantities.push_back({weight, values_[column], nullptr, column, 1, 0});
    }
  }

  // What becomes of a weight, or of the total. Between two multiples of the divisor, it rises in at
  // most kFinestGrain steps, from the total's remainder on.
  static Value rounded(Value weight, Value divisor, Value total) {
    const Value remainder = positiveRemainder(total, divisor);
    const Value grain = std::min(divisor - remainder, kFinestGrain);
    const Value beyond = std::max<Value>(positiveRemainder(weight, divisor) - remainder, 0);
    return grain * floorDivide(weight, divisor) + grain * beyond / (divisor - remainder);
  }

  // Among the quantities that are not 0.
  static double depthOf(const Equation& used, Value divisor) {
    double excess = -real(rounded(used.total, divisor, used.total));
    double squares = 1;
    for (const Quantity& quantity : used.quantities) {
      const double coeff = real(rounded(quantity.weight, divisor, used.total));
      excess += coeff * quantity.amount;
      squares += coeff * coeff;
    }
    return excess / std::sqrt(squares);
  }

  // The weights of the quantities in use are divisors too. False if the numbers are too large.
  bool tryRounding(const Combination& combination, vector<Value> divisors) {
    double size = 0;
    for (const auto [factor, row] : combination)
      size += std::abs(real(factor)) * program_.rows[row].size;
    if (size > kLargestLimit) return false;
    Equation equation = equationOf(combination);
    for (int side = 0; side < 2; ++side) {
      Equation used = equation;
      std::erase_if(used.quantities, [](const Quantity& q) { return q.amount < kTiny; });
      for (const Quantity& quantity : used.quantities)
        if (divisors.size() < kMostDivisors) divisors.push_back(std::abs(quantity.weight));
      divisors = distinct(appended(divisors, 1));
      const Value best = ranges::max(divisors, {}, std::bind_front(depthOf, std::cref(used)));
      if (depthOf(used, best) > kTiny) offer(equation, best);
      equation.total = -equation.total;
      for (Quantity& quantity : equation.quantities) quantity.weight = -quantity.weight;
    }
    return true;
  }

  void offer(const Equation& equation, Value divisor) {
    LinearSum excess = {.constant = -rounded(equation.total, divisor, equation.total)};
    for (const auto& [weight, amount, row, column, sign, origin] : equation.quantities) {
      const Value coeff = rounded(weight, divisor, equation.total);
      excess.constant += coeff * origin;
      if (row != nullptr) addTo(excess, {*row}, coeff * sign);
      else excess.terms.push_back({coeff * sign, column});
    }
    flat::Linear cut = {merged(excess.terms), Op::Le, -excess.constant};
    divideOut(std::views::transform(cut.terms, &Term::coeff), cut.constant);
    double squares = 0;
    for (const Term term : cut.terms) squares += real(term.coeff) * real(term.coeff);
    const double depth = (activityOf(cut.terms, values_) - real(cut.constant)) / std::sqrt(squares);
    const bool isTame = squares > 0 && cut.terms.size() < kLongestCut &&
                        std::sqrt(squares) < kLargestFactor;
    if (isTame && depth > kLeastDepth) cuts_.emplace(depth, std::move(cut));
  }

  const Program& program_;
  const Store& store_;
  const vector<double>& values_;
  Budget& budget_;
  vector<double> slacks_;                // by row
  vector<int> fullest_;                  // by block: a column
  std::map<double, flat::Linear> cuts_;  // by depth, which makes copies drop out
};

}  // namespace mini
