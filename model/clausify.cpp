// Clauses propagate faster than sums and tables, and are their own explanations. Three disguises are seen through,
// each only where unit propagation prunes as much as the original: a sum over two-valued variables, a channel
// between a value and a two-valued variable, and a small table, through its prime implicates (Quine, 1952).
#include "model/presolve.h"

namespace mini {
namespace {

using Clause = std::vector<Test>;  // within this file, Test::var is a position in the scope
using Clauses = std::vector<Clause>;
using Domains = std::vector<std::vector<Value>>;

// sign * sum <= sign * constant is a clause if only the largest value of the sum violates it.
std::optional<Clause> clauseOfSum(const Problem& problem, const Primitive& p, Value sign) {
  Value excess = -sign * p.constant, smallestStep = kMaxMagnitude;
  Clause clause;
  for (int i = 0; i < std::ssize(p.vars); ++i) {
    const IntSet& domain = problem.domains[p.vars[i]];
    if (domain.size() > 2) return std::nullopt;
    const Value coeff = sign * p.coeffs[i], worst = coeff > 0 ? domain.max() : domain.min();
    excess += coeff * worst;
    if (domain.size() == 1) continue;
    smallestStep = std::min(smallestStep, std::abs(coeff) * (domain.max() - domain.min()));
    clause.push_back({i, Op::Ne, worst});
  }
  return excess > 0 && excess <= smallestStep ? std::optional(clause) : std::nullopt;
}

// Each value on the two-valued side must allow, or forbid, at most one value on the other.
std::optional<Clauses> clausesOfChannel(const Table& table, const Domains& domains, int side) {
  if (domains.size() != 2 || domains[side].size() != 2) return std::nullopt;
  Clauses clauses;
  for (const Value flag : domains[side]) {
    Clause supports = {{side, Op::Ne, flag}}, conflicts = supports;
    for (const Value v : domains[1 - side]) {
      const bool allowed = table.admits(side == 0 ? std::vector{flag, v} : std::vector{v, flag});
      (allowed ? supports : conflicts).push_back({1 - side, allowed ? Op::Eq : Op::Ne, v});
    }
    if (supports.size() > 2 && conflicts.size() > 2) return std::nullopt;
    if (conflicts.size() > 1) clauses.push_back(conflicts.size() == 2 ? conflicts : supports);
  }
  return clauses;
}

// A cube gives each position the rank of a value, or one past the last rank for "any". A prime implicate negates a
// cube whose tuples are all forbidden and that cannot be widened.
Clauses primeImplicates(const Table& table, const Domains& domains) {
  const int arity = table.arity();
  std::vector<int> cube(arity), sizes(arity), strides(arity, 1);
  for (int i = 0; i < arity; ++i) sizes[i] = static_cast<int>(domains[i].size()) + 1;
  for (int i = arity - 1; i > 0; --i) strides[i - 1] = strides[i] * sizes[i];
  std::vector<bool> forbidden;
  std::vector<Value> tuple(arity);
  do {
    int any = 0;
    for (; any < arity && cube[any] + 1 < sizes[any]; ++any) tuple[any] = domains[any][cube[any]];
    bool all = any < arity || !table.admits(tuple);
    for (int k = 1; any < arity && k < sizes[any]; ++k)
      all = all && forbidden[std::ssize(forbidden) - Value{k} * strides[any]];
    forbidden.push_back(all);
  } while (advance(cube, sizes));
  Clauses primes;
  for (int number = 0; number < std::ssize(forbidden); ++number, advance(cube, sizes)) {
    bool prime = forbidden[number];
    Clause clause;
    for (int i = 0; prime && i < arity; ++i) {
      if (cube[i] + 1 == sizes[i]) continue;
      prime = !forbidden[number + (sizes[i] - 1 - cube[i]) * strides[i]];
      clause.push_back({i, Op::Ne, domains[i][cube[i]]});
    }
    if (prime) primes.push_back(clause);
  }
  return primes;
}

// Two clauses that clash on one many-valued variable alone could prune together what neither prunes by itself.
bool combine(const Clause& a, const Clause& b, const Domains& domains) {
  std::vector<int> clashes;
  for (const Test s : a) {
    if (std::ranges::any_of(b, [&](Test t) { return s.var == t.var && s.value != t.value; })) clashes.push_back(s.var);
  }
  return clashes.size() == 1 && domains[clashes[0]].size() > 2;
}

std::optional<Clauses> clausesOfTable(const Table& table, const Domains& domains) {
  for (const int side : {0, 1}) {
    if (auto clauses = clausesOfChannel(table, domains, side)) return clauses;
  }
  double cubes = 1;
  for (const auto& domain : domains) cubes *= static_cast<double>(domain.size() + 1);
  if (cubes > 7000) return std::nullopt;
  const Clauses primes = primeImplicates(table, domains);
  if (primes.size() > 4 * domains.size() * domains.size()) return std::nullopt;
  for (const Clause& a : primes) {
    if (std::ranges::any_of(primes, [&](const Clause& b) { return combine(a, b, domains); })) return std::nullopt;
  }
  return primes;
}

void restate(Problem& problem, int number, const Clauses& clauses) {
  problem.primitives[number].role = Primitive::kRestated;
  for (Clause clause : clauses) {
    const Primitive& p = problem.primitives[number];
    for (Test& test : clause) test.var = p.vars[test.var];
    problem.primitives.push_back(
        {.kind = Primitive::kClause, .role = Primitive::kImplied, .origin = p.origin, .tests = clause});
  }
}

void restateSum(Problem& problem, int number) {
  const Primitive& p = problem.primitives[number];
  const auto upper = clauseOfSum(problem, p, 1), lower = p.op == Op::Eq ? clauseOfSum(problem, p, -1) : std::nullopt;
  if (upper && p.op == Op::Le) return restate(problem, number, {*upper});
  if (upper && lower) restate(problem, number, {*upper, *lower});
}

}  // namespace

void recoverClauses(Problem& problem) {
  std::map<std::pair<const Table*, Domains>, std::optional<Clauses>> known;
  const auto isSmall = [&](int x) { return problem.domains[x].size() <= 100; };
  for (int number = static_cast<int>(problem.primitives.size()) - 1; number >= 0; --number) {
    problem.poll();
    const Primitive& p = problem.primitives[number];
    if (p.kind == Primitive::kTable && p.table->size() <= 1000 && p.vars.size() <= 8 &&
        std::ranges::all_of(p.vars, isSmall)) {
      Domains domains;
      for (const int x : p.vars) domains.push_back(problem.domains[x].values());
      const auto [entry, isNew] = known.try_emplace({p.table.get(), domains});
      if (isNew) entry->second = clausesOfTable(*p.table, domains);
      if (const auto& clauses = entry->second) restate(problem, number, *clauses);
    } else if (p.kind == Primitive::kLinear) {
      restateSum(problem, number);
    }
  }
}

}  // namespace mini
