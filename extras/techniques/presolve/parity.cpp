// Parity constraints are hard for search and for clause learning, and easy for Gaussian elimination
// modulo 2. They are recovered from equations, permutations, tables, and groups of clauses. What
// the elimination finds is a contradiction, the parity of one variable, or an equivalence of two.
// It is cubic at worst, and stops after a fixed number of steps.

#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr size_t kLongestClause = 7;
constexpr size_t kMostClauseScopes = 100'000;
constexpr int kLargestTableOfParity = 5000;
constexpr Value kMostValues = 1000;  // of a domain that is cut to one parity

// The bits of these variables add up to an odd number, or to an even one. A variable is its least
// value plus some steps, and its bit is the parity of their number.
struct Parity {
  vector<int> vars;  // sorted
  bool odd = false;
};

Value stepOf(const IntSet& domain) { return domain.size() <= 2 ? domain.max() - domain.min() : 1; }

bool bitOf(const IntSet& domain, Value v) {
  return v != domain.min() && (v - domain.min()) / stepOf(domain) % 2 != 0;
}

Parity ofEquation(const FullProblem& problem, vector<Term> terms, Value constant) {
  Value divisor = 0;
  for (Term& term : terms) {
    constant -= term.coeff * problem.domains[term.var].min();
    term.coeff *= stepOf(problem.domains[term.var]);
    divisor = std::gcd(divisor, term.coeff);
  }
  if (divisor == 0) return {};
  Parity parity = {.odd = constant / divisor % 2 != 0};
  for (const Term term : merged(terms))
    if (term.coeff / divisor % 2 != 0) parity.vars.push_back(term.var);
  return parity;
}

Parity ofPermutation(const FullProblem& problem, const vector<int>& vars) {
  const IntSet values = problem.valuesOf(vars);
  if (values.size() != ssize(vars) || values.magnitude() > kMaxValue) return {};
  const vector<Value> all = values.values();
  const auto once = [](int x) { return Term{1, x}; };
  return ofEquation(problem, merged(mapped(vars, once)),
                    std::accumulate(all.begin(), all.end(), Value{0}));
}

Parity ofTable(const FullProblem& problem, const flat::Extension& p) {
  if (!p.table->allowed() || p.table->size() > kLargestTableOfParity ||
      countDistinct(p.columns) < ssize(p.columns))
    return {};
  optional<bool> common;
  for (int row = 0; row < p.table->size(); ++row) {
    bool odd = false;
    bool possible = true;
    for (int i = 0; possible && i < p.table->arity(); ++i) {
      const Value v = p.table->at(row, i);
      if (v == Table::kStar) return {};
      possible = problem.domains[p.columns[i]].contains(v);
      if (possible && bitOf(problem.domains[p.columns[i]], v)) odd = !odd;
    }
    if (possible && common == !odd) return {};
    if (possible) common = odd;
  }
  vector<int> free = distinct(p.columns);
  std::erase_if(free, [&](int x) { return problem.domains[x].size() == 1; });
  return {free, common.value_or(false)};
}

// By sorted variables: the tuples of their bits that some clause forbids.
using Forbidden = std::map<vector<int>, std::set<unsigned>>;

void noteClause(const FullProblem& problem, vector<Test> tests, Forbidden& forbidden) {
  std::erase_if(tests, [&](Test test) {
    return problem.domains[test.var].size() == 1 && !test.holds(problem.domains[test.var].min());
  });
  if (tests.size() < 2 || tests.size() > kLongestClause) return;
  ranges::sort(tests);
  unsigned tuple = 0;
  for (const Test test : tests) {
    const IntSet& domain = problem.domains[test.var];
    if (domain.size() != 2 || test.holds(domain.min()) == test.holds(domain.max())) return;
    tuple = 2 * tuple + (test.holds(domain.min()) ? 1 : 0);
  }
  const vector<int> vars = mapped(tests, &Test::var);
  if (ranges::adjacent_find(vars) == vars.end()) forbidden[vars].insert(tuple);
}

vector<Parity> recoverParities(const FullProblem& problem) {
  vector<Parity> found;
  Forbidden forbidden;
  for (const FullPrimitive& p : problem.primitives) {
    problem.poll();
    Parity parity;
    const auto* clause = p.as<flat::Clause>();
    if (clause != nullptr && forbidden.size() < kMostClauseScopes)
      noteClause(problem, clause->tests, forbidden);
    const auto* sum = p.as<flat::Linear>();
    if (sum != nullptr && sum->op == Op::Eq)
      parity = ofEquation(problem, sum->terms, sum->constant);
    if (const auto* all = p.as<flat::AllDifferent>()) parity = ofPermutation(problem, all->vars);
    if (const auto* extension = p.as<flat::Extension>()) parity = ofTable(problem, *extension);
    if (!parity.vars.empty()) found.push_back(parity);
  }
  for (const auto& [vars, tuples] : forbidden) {
    const auto odd = ranges::count_if(tuples,
                                      [](unsigned tuple) { return std::popcount(tuple) % 2 == 1; });
    const Value half = Value{1} << (vars.size() - 1);
    if (odd == half || ssize(tuples) - odd == half) found.push_back({vars, odd != half});
  }
  return found;
}

// Rows in echelon form: no two end in the same variable.
class Elimination {
 public:
  Elimination(FullProblem& problem, Budget& budget) : problem_(problem), budget_(budget) {}

  void add(Parity row) {
    const size_t length = row.vars.size();
    while (!row.vars.empty() && rows_.contains(row.vars.back()) && !budget_.isSpent())
      addTo(row, rows_[row.vars.back()]);
    if (length > 2 || row.vars.size() < 2) exploit(row);
    if (!row.vars.empty()) rows_.try_emplace(row.vars.back(), row);
  }

  // Clears each row of the variables that other rows end in.
  void substituteBack() {
    for (auto& [last, row] : rows_) {
      const vector<int> before = row.vars;
      for (const int x : before)
        if (x != last && rows_.contains(x) && !budget_.isSpent()) addTo(row, rows_[x]);
      if (before.size() > 2 || row.vars.size() < 2) exploit(row);
    }
  }

 private:
  void addTo(Parity& row, const Parity& other) {
    vector<int> sum;
    ranges::set_symmetric_difference(row.vars, other.vars, std::back_inserter(sum));
    budget_.spend(ssize(row.vars) + ssize(other.vars));
    row = {sum, row.odd != other.odd};
  }

  // It adds clauses and leaves the domains alone, since the bits are defined by them.
  void exploit(const Parity& row) {
    const auto& [vars, odd] = row;
    if (vars.empty() && odd) problem_.refute();
    if (vars.empty() || vars.size() > 2) return;
    const IntSet& first = problem_.domains[vars.front()];
    const IntSet& last = problem_.domains[vars.back()];
    if (vars.size() == 1 && first.size() <= kMostValues) {
      for (const Value v : first.values())
        if (bitOf(first, v) != odd) addClause({{vars[0], Op::Ne, v}});
    } else if (first.size() == 2 && last.size() == 2) {
      addClause({{vars[0], Op::Ne, first.min()}, {vars[1], odd ? Op::Ne : Op::Eq, last.min()}});
      addClause({{vars[0], Op::Eq, first.min()}, {vars[1], odd ? Op::Eq : Op::Ne, last.min()}});
    }
  }

  void addClause(vector<Test> tests) {
    problem_.primitives.push_back({.form = flat::Clause{std::move(tests)}, .role = Role::Implied});
  }

  FullProblem& problem_;
  std::map<int, Parity> rows_;  // by last variable
  Budget& budget_;
};

}  // namespace

void eliminateParities(FullProblem& problem, Budget& budget) {
  Elimination elimination(problem, budget);
  for (const Parity& parity : recoverParities(problem)) elimination.add(parity);
  elimination.substituteBack();
}

}  // namespace mini
