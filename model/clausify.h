// Presolve: clauses propagate faster than sums and tables, and are their own explanations. Three disguises are seen
// through, each only where unit propagation prunes as much as the original: a sum over two-valued variables, a channel
// between a value and a two-valued variable, and a small table, through its prime implicates (Quine, 1952).
#pragma once

#include "model/problem.h"

namespace mini::clausify {

using Clause = vector<Test>;  // within this file, Test::var is a position in the scope
using Cnf = optional<vector<Clause>>;
using Domains = vector<vector<Value>>;

// An inequality is a clause if only the largest value of its sum violates it.
inline Cnf fromSum(const Problem& problem, const Primitive& p) {
  Value excess = -p.constant, leastStep = kMaxMagnitude;
  Clause clause;
  for (int i = 0; i < ssize(p.vars); ++i) {
    const IntSet& domain = problem.domains[p.vars[i]];
    if (domain.size() > 2) return nullopt;
    clause.push_back({i, Op::Ne, p.coeffs[i] > 0 ? domain.max() : domain.min()});
    excess += p.coeffs[i] * clause.back().value;
    if (domain.size() == 2) leastStep = std::min(leastStep, std::abs(p.coeffs[i]) * (domain.max() - domain.min()));
  }
  return excess > 0 && excess <= leastStep ? Cnf({clause}) : nullopt;
}

// Each value on the two-valued side must allow, or forbid, at most one value on the other.
inline Cnf fromChannel(const Table& table, const Domains& domains, int side) {
  if (domains.size() != 2 || domains[side].size() != 2) return nullopt;
  const auto admits = [&](Value f, Value v) { return table.admits(side == 0 ? std::array{f, v} : std::array{v, f}); };
  vector<Clause> clauses;
  for (const vector<Value>& flags = domains[side]; const Value flag : flags) {
    Clause supports = {{side, Op::Ne, flag}}, conflicts = supports;
    for (const Value v : domains[1 - side]) {
      if (admits(flag, v)) supports.push_back({1 - side, Op::Eq, v});
      else conflicts.push_back({1 - side, Op::Ne, v});
      if (flag == flags[0] && !admits(flags[0], v) && !admits(flags[1], v)) clauses.push_back({conflicts.back()});
    }
    if (supports.size() > 2 && conflicts.size() > 2) return nullopt;
    if (conflicts.size() > 1) clauses.push_back(conflicts.size() == 2 ? conflicts : supports);
  }
  return clauses;
}

// A cube gives each position the rank of a value, or one past the last rank for "any". A prime implicate negates a
// cube whose tuples are all forbidden and that cannot be widened.
inline vector<Clause> primeImplicates(const Table& table, const Domains& domains) {
  const vector<int> sizes = map(domains, [](const auto& values) { return static_cast<int>(values.size()) + 1; });
  vector<int> cube(table.arity), strides(table.arity);
  std::exclusive_scan(sizes.rbegin(), sizes.rend(), strides.rbegin(), 1, std::multiplies());
  vector<bool> forbidden(static_cast<size_t>(strides[0]) * sizes[0], true);
  vector<Value> tuple(table.arity);
  for (int number = 0; number < ssize(forbidden); ++number, advance(cube, sizes)) {
    int any = 0;
    for (; any < table.arity && cube[any] + 1 < sizes[any]; ++any) tuple[any] = domains[any][cube[any]];
    if (any == table.arity) forbidden[number] = !table.admits(tuple);
    for (int k = 1; any < table.arity && k < sizes[any]; ++k)
      if (!forbidden[number - k * strides[any]]) forbidden[number] = false;
  }
  vector<Clause> primes;
  for (int number = 0; number < ssize(forbidden); ++number, advance(cube, sizes)) {
    bool prime = forbidden[number];
    Clause clause;
    for (int i = 0; prime && i < table.arity; ++i) {
      if (cube[i] + 1 == sizes[i]) continue;
      prime = !forbidden[number + (sizes[i] - 1 - cube[i]) * strides[i]];
      clause.push_back({i, Op::Ne, domains[i][cube[i]]});
    }
    if (prime) primes.push_back(clause);
  }
  return primes;
}

// Two clauses that clash on one many-valued variable alone could prune together what neither prunes by itself.
inline bool combine(const Clause& a, const Clause& b, const Domains& domains) {
  int clashes = 0;
  for (const Test s : a)
    for (const Test t : b) clashes += s.var != t.var || s.value == t.value ? 0 : domains[s.var].size() > 2 ? 1 : 2;
  return clashes == 1;
}

inline Cnf fromTable(const Table& table, const Domains& domains, double cubes) {
  for (const int side : {0, 1})
    if (Cnf clauses = fromChannel(table, domains, side)) return clauses;
  if (cubes > 7000) return nullopt;
  const vector<Clause> primes = primeImplicates(table, domains);
  if (primes.size() > 4 * domains.size() * domains.size()) return nullopt;
  for (const Clause& a : primes)
    if (any_of(primes, [&](const Clause& b) { return combine(a, b, domains); })) return nullopt;
  return primes;
}

inline void restate(Problem& problem) {
  std::map<pair<const Table*, Domains>, Cnf> known;
  vector<Primitive> added;
  for (Primitive& p : problem.primitives) {
    problem.poll();
    Cnf clauses = p.kind == Primitive::kLinear && p.op == Op::Le ? fromSum(problem, p) : nullopt;
    if (p.table && p.table->effort() <= 400 && problem.tuplesOver(p.vars) <= 1000) {
      const Domains domains = map(p.vars, [&](int x) { return problem.domains[x].values(); });
      double cubes = 1;
      for (const auto& values : domains) cubes *= real(values.size() + 1);
      const auto [entry, isNew] = known.try_emplace({p.table.get(), domains});
      clauses = isNew ? entry->second = fromTable(*p.table, domains, cubes) : entry->second;
    }
    if (!clauses) continue;
    p.role = Primitive::kRestated;
    for (Clause& clause : *clauses) {
      for (Test& test : clause) test.var = p.vars[test.var];
      added.push_back({.kind = Primitive::kClause, .role = Primitive::kImplied, .origin = p.origin, .tests = clause});
    }
  }
  ranges::move(added, std::back_inserter(problem.primitives));
}

}  // namespace mini::clausify
