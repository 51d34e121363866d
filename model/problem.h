// The model reduced to a few primitive constraints over plain variables. The instance's variables
// keep their numbers, and auxiliary ones follow. Each auxiliary is a function of those, so
// solutions correspond one to one.
#pragma once

#include "model/interval.h"
#include "model/location.h"
#include "model/primitive.h"

namespace mini {

constexpr Value kMaxTableDomain = 1 << 20;

// Runs through the tuples of a Cartesian product, with the last place turning fastest.
class Odometer {
 public:
  explicit Odometer(vector<vector<Value>> lists)  // by place; none may be empty
      : lists_(std::move(lists)), ranks_(lists_.size()),
        tuple_(mapped(lists_, [](const vector<Value>& list) { return list[0]; })) {}

  const vector<Value>& tuple() const { return tuple_; }

  // Returns the place that went up, or nothing after the last tuple.
  optional<int> advance() {
    for (int place = narrow(lists_.size()) - 1; place >= 0; --place) {
      size_t& rank = ranks_[place];
      rank = rank + 1 < lists_[place].size() ? rank + 1 : 0;
      tuple_[place] = lists_[place][rank];
      if (rank > 0) return place;
    }
    return nullopt;
  }

 private:
  vector<vector<Value>> lists_;
  vector<size_t> ranks_;
  vector<Value> tuple_;
};

// The variables and the objective, while they are being made.
struct Draft {
  vector<IntSet> domains;
  vector<LinearSum> costs;  // the objective, negated if it is maximised, is the greatest of these
  optional<int> contradiction;  // the origin of what is already known to rule everything out

  int variables() const { return narrow(domains.size()); }
  bool hasVariable(int x) const { return x >= 0 && x < variables(); }
  bool hasCost() const { return !costs.empty(); }

  Value costOf(const vector<Value>& solution) const {
    const auto totalOf = [&](const LinearSum& sum) {
      Value total = sum.constant;
      for (const auto [coeff, x] : sum.terms) total += coeff * solution[x];
      return total;
    };
    return hasCost() ? ranges::max(mapped(costs, totalOf)) : 0;
  }

  // Keeps only these values of x. A domain is never emptied: the problem is refuted instead.
  void restrict(int x, const IntSet& values, int origin = -1) {
    const IntSet rest = domains[x] & values;
    if (rest.size() > 0) domains[x] = rest;
    else refute(origin);
  }

  void refute(int origin = -1) { contradiction = contradiction.value_or(origin); }

  // The union of their domains.
  IntSet valuesOf(const vector<int>& vars) const {
    vector<Range> all;
    for (const int x : vars) ranges::copy(domains[x].ranges(), std::back_inserter(all));
    return IntSet(std::move(all));
  }

  // The size of their product.
  double tuplesOver(const vector<int>& vars) const {
    double product = 1;
    for (const int x : vars) product *= real(domains[x].size());
    return product;
  }

  Odometer odometerOver(const vector<int>& vars) const {
    return Odometer(mapped(vars, [&](int x) { return domains[x].values(); }));
  }

  // The values that a sum can have. It throws TooLarge if a part of the sum could overflow.
  Range reach(const LinearSum& sum, const Location& where = {}) const {
    Int128 magnitude = std::abs(sum.constant);
    Range range = Range::point(sum.constant);
    for (const auto [coeff, x] : sum.terms) {
      magnitude += Int128{std::abs(coeff)} * std::max<Value>(domains[x].magnitude(), 1);
      where.limit("the total of the terms' magnitudes", magnitude, 2 * kMaxMagnitude);
      range.lo += coeff * (coeff > 0 ? domains[x].min() : domains[x].max());
      range.hi += coeff * (coeff > 0 ? domains[x].max() : domains[x].min());
    }
    return range;
  }
};

// The search space: a draft whose ranges have been checked, so that no search can overflow. This
// constructor is the only way to one, and so to a problem.
struct Space : Draft {
  // Throws TooLarge.
  explicit Space(Draft draft, const Location& where = {}) : Draft(std::move(draft)) {
    for (const IntSet& domain : domains)
      where.limit("the range of the arithmetic", domain.magnitude(), kMaxMagnitude);
    if (!hasCost()) return;
    const auto reachOf = [&](const LinearSum& sum) { return reach(sum, where); };
    costRange = interval::image(Op::Max, mapped(costs, reachOf));
    where.limit("the range of the arithmetic", costRange.magnitude(), kMaxMagnitude);
    for (LinearSum& sum : costs) sum.terms = merged(sum.terms);
  }

  // Returns the sums that keep the new variable at or above the objective, if there is one.
  vector<flat::Linear> addCostVariable() {
    if (!hasCost()) return {};
    cost = variables();
    domains.emplace_back(costRange.lo, costRange.hi);
    return mapped(costs, [&](const LinearSum& sum) {
      return flat::Linear{sum.plus({-1, cost}).terms, Op::Le, -sum.constant};
    });
  }

  // A variable in no constraint only multiplies a count. Fixes those, and returns their sizes.
  vector<Value> fixUnused(const vector<bool>& isUsed) {
    vector<Value> sizes;
    for (int x = 0; x < variables(); ++x) {
      if (isUsed[x] || domains[x].size() == 1) continue;
      sizes.push_back(domains[x].size());
      domains[x] = IntSet(domains[x].min(), domains[x].min());
    }
    return sizes;
  }

  bool isPostponed(int x) const { return x < ssize(postponed) && postponed[x]; }

  int cost = -1;  // the variable through which the search limits the objective
  Range costRange = {0, 0};
  Value costStep = 1;      // any two costs differ by a multiple of it
  vector<bool> postponed;  // by variable: the instance names others to branch on first
};

struct Problem : Space {
  vector<Primitive> primitives;
};

}  // namespace mini
