// Clauses propagate faster than sums and tables, and are their own explanations. Three disguises
// are seen through, each only where unit propagation prunes as much as the original: a sum over
// two-valued variables, a channel between a value and a two-valued variable, and a small table,
// through its prime implicates (Quine, 1952).

#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

using Clause = vector<Test>;  // within this file, Test::var is a position in the scope
using Cnf = optional<vector<Clause>>;
using Domains = vector<vector<Value>>;

constexpr int kCostliestLookup = 400;
constexpr double kMostTuples = 1000;
constexpr double kMostCubes = 7000;
constexpr size_t kClausesPerPair = 4;  // of variables: with more, the table is faster

// An inequality is a clause if only the largest value of its sum violates it.
Cnf fromSum(const FullProblem& problem, const flat::Linear& p) {
  Value excess = -p.constant;
  Value leastStep = kMaxMagnitude;
  Clause clause;
  for (int i = 0; i < ssize(p.terms); ++i) {
    const auto [coeff, x] = p.terms[i];
    const IntSet& domain = problem.domains[x];
    if (domain.size() > 2) return nullopt;
    const Value worst = coeff > 0 ? domain.max() : domain.min();
    const Value step = std::abs(coeff) * (domain.max() - domain.min());
    clause.push_back({i, Op::Ne, worst});
    excess += coeff * worst;
    if (step > 0) leastStep = std::min(leastStep, step);
  }
  return excess > 0 && excess <= leastStep ? Cnf({clause}) : nullopt;
}

// Each value on the two-valued side must allow, or forbid, at most one value on the other.
Cnf fromChannel(const Table& table, const Domains& domains, int side) {
  if (domains.size() != 2 || domains[side].size() != 2) return nullopt;
  const int other = 1 - side;
  const auto admits = [&](Value flag, Value v) {
    std::array<Value, 2> tuple = {v, v};
    tuple[side] = flag;
    return table.admits(tuple);
  };
  vector<Clause> clauses;
  for (const Value v : domains[other])
    if (!admits(domains[side][0], v) && !admits(domains[side][1], v))
      clauses.push_back({{other, Op::Ne, v}});
  for (const Value flag : domains[side]) {
    Clause supports = {{side, Op::Ne, flag}};
    Clause conflicts = supports;
    for (const Value v : domains[other]) {
      if (admits(flag, v)) supports.push_back({other, Op::Eq, v});
      else conflicts.push_back({other, Op::Ne, v});
    }
    if (conflicts.size() == 1) continue;
    if (conflicts.size() == 2) clauses.push_back(conflicts);
    else if (supports.size() <= 2) clauses.push_back(supports);
    else return nullopt;
  }
  return clauses;
}

// A cube gives each position the rank of a value, or one past the last rank for "any". Cubes are
// numbered in lexicographic order.
class Cubes {
 public:
  Cubes(const Table& table, const Domains& domains) : domains_(domains), strides_(domains.size()) {
    for (const vector<Value>& values : domains) sizes_.push_back(narrow(values.size()) + 1);
    std::exclusive_scan(sizes_.rbegin(), sizes_.rend(), strides_.rbegin(), 1, std::multiplies());
    Odometer cubes = allCubes();
    do {
      forbidden_.push_back(isForbidden(table, cubes.tuple()));
    } while (cubes.advance());
  }

  // Each negates a cube whose tuples are all forbidden and that cannot be widened.
  vector<Clause> primeImplicates() const {
    vector<Clause> primes;
    Odometer cubes = allCubes();
    const vector<Value>& cube = cubes.tuple();
    for (int number = 0; number < ssize(forbidden_); ++number) {
      bool prime = forbidden_[number];
      Clause clause;
      for (int i = 0; prime && i < ssize(cube); ++i) {
        if (cube[i] == any(i)) continue;
        prime = !forbidden_[number + (any(i) - cube[i]) * strides_[i]];
        clause.push_back({i, Op::Ne, domains_[i][cube[i]]});
      }
      if (prime) primes.push_back(clause);
      cubes.advance();
    }
    return primes;
  }

 private:
  int any(int position) const { return sizes_[position] - 1; }
  Odometer allCubes() const {
    return Odometer(mapped(sizes_, [](int size) { return IntSet(0, size - 1).values(); }));
  }

  // The cubes before this one are known, and a cube with "any" is the union of some of those.
  bool isForbidden(const Table& table, const vector<Value>& cube) const {
    vector<Value> tuple;
    for (int i = 0; i < ssize(cube); ++i) {
      if (cube[i] != any(i)) {
        tuple.push_back(domains_[i][cube[i]]);
        continue;
      }
      const auto isPartForbidden = [&](Value k) {
        return forbidden_[ssize(forbidden_) - k * strides_[i]];
      };
      return all_of(std::views::iota(1, sizes_[i]), isPartForbidden);
    }
    return !table.admits(tuple);
  }

  const Domains& domains_;
  vector<int> sizes_;
  vector<int> strides_;
  vector<bool> forbidden_;  // by number
};

// Two clauses that clash on one many-valued variable alone could prune together what neither prunes
// by itself.
bool combine(const Clause& a, const Clause& b, const Domains& domains) {
  vector<int> clashes;
  for (const Test s : a)
    for (const Test t : b)
      if (s.var == t.var && s.value != t.value) clashes.push_back(s.var);
  return clashes.size() == 1 && domains[clashes[0]].size() > 2;
}

Cnf fromTable(const Table& table, const Domains& domains) {
  for (const int side : {0, 1})
    if (Cnf clauses = fromChannel(table, domains, side)) return clauses;
  double cubes = 1;
  for (const vector<Value>& values : domains) cubes *= real(values.size() + 1);
  if (cubes > kMostCubes) return nullopt;
  vector<Clause> primes = Cubes(table, domains).primeImplicates();
  if (primes.size() > kClausesPerPair * domains.size() * domains.size()) return nullopt;
  for (const Clause& a : primes)
    if (any_of(primes, [&](const Clause& b) { return combine(a, b, domains); })) return nullopt;
  return primes;
}

using KnownTables = std::map<pair<const Table*, Domains>, Cnf>;

Cnf clausesFor(const FullProblem& problem, const FullPrimitive& p, KnownTables& known) {
  const auto* sum = p.as<flat::Linear>();
  if (sum != nullptr && sum->op == Op::Le) return fromSum(problem, *sum);
  const auto* extension = p.as<flat::Extension>();
  if (extension == nullptr) return nullopt;
  const auto& [columns, table] = *extension;
  if (stepsToLookUp(*table) > kCostliestLookup || problem.tuplesOver(columns) > kMostTuples)
    return nullopt;
  const Domains domains = mapped(columns, [&](int x) { return problem.domains[x].values(); });
  const auto [entry, isNew] = known.try_emplace({table.get(), domains});
  if (isNew) entry->second = fromTable(*table, domains);
  return entry->second;
}

}  // namespace

void restateAsClauses(FullProblem& problem, Budget& /*budget*/) {
  KnownTables known;
  vector<FullPrimitive> added;
  for (FullPrimitive& p : problem.primitives) {
    problem.poll();
    if (hasRole(p, Role::Implied)) continue;
    Cnf clauses = clausesFor(problem, p, known);
    if (!clauses) continue;
    addRole(p, Role::Unposted);
    const vector<int> scope = p.scope();
    for (Clause& clause : *clauses) {
      for (Test& test : clause) test.var = scope[test.var];
      added.push_back(
          {.form = flat::Clause{std::move(clause)}, .origin = p.origin, .role = Role::Implied});
    }
  }
  ranges::move(added, std::back_inserter(problem.primitives));
}

}  // namespace mini
