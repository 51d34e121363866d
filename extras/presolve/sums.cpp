// Bounds propagation cannot see that x + y + z <= 9 and x + y + z > 9 clash. So constraints on the
// same sum, the objective included, are held against each other. It takes the time of sorting the
// sums.
#include <map>

#include "extras/presolve/integers.h"
#include "extras/presolve/passes.h"

namespace mini {
namespace {

// factor * sum(terms) + constant. The terms have no common divisor and no fixed variable, and the
// first is positive, so that equal sums look alike.
struct Normal {
  vector<Term> terms;
  Value factor = 0;
  Value constant = 0;
};

Normal normalise(const Problem& problem, const vector<Term>& terms) {
  Normal normal;
  for (const Term term : terms) {
    const IntSet& domain = problem.domains[term.var];
    if (domain.size() == 1) normal.constant += term.coeff * domain.min();
    else normal.terms.push_back(term);
  }
  for (const Term term : normal.terms) normal.factor = std::gcd(normal.factor, term.coeff);
  if (!normal.terms.empty() && normal.terms[0].coeff < 0) normal.factor = -normal.factor;
  for (Term& term : normal.terms) term.coeff /= normal.factor;
  return normal;
}

// What the constraints on one sum allow it to be.
struct Allowed {
  Range range = {-2 * kMaxMagnitude, 2 * kMaxMagnitude};
  std::set<Value> excluded;

  // factor * sum op constant
  void add(Value factor, Op op, Value constant) {
    if (op == Op::Ne && constant % factor == 0) excluded.insert(constant / factor);
    if (op != Op::Ne) addAtMost(factor, constant);
    if (op == Op::Eq) addAtMost(-factor, -constant);
    while (excluded.contains(range.lo)) ++range.lo;
    while (excluded.contains(range.hi)) --range.hi;
  }

  void addAtMost(Value factor, Value constant) {
    const auto quotient = static_cast<Value>(floorDivide(constant, std::abs(factor)));
    if (factor > 0) range.hi = std::min(range.hi, quotient);
    else range.lo = std::max(range.lo, -quotient);
  }
};

void boundCost(Problem& problem, const Normal& objective, Range range) {
  const Value best = objective.factor > 0 ? range.lo : range.hi;
  const Int128 least = Int128{objective.factor} * best + objective.constant + problem.offset;
  if (least > problem.leastCost)
    problem.leastCost = static_cast<Value>(std::min<Int128>(least, kMaxMagnitude + 1));
}

// Two sums can be alike only if their free variables are, which a hash of those tells cheaply.
std::uint64_t fingerprint(const Problem& problem, const vector<int>& vars) {
  constexpr std::uint64_t kPrime = 1'000'000'007;
  std::uint64_t hash = 0;
  for (const int x : vars)
    if (problem.domains[x].size() > 1) hash = hash * kPrime + x + 1;
  return hash;
}

}  // namespace

void compareSums(Problem& problem) {
  vector<pair<std::uint64_t, int>> sums;  // fingerprint and number
  for (int i = 0; i < ssize(problem.primitives); ++i) {
    const Primitive& p = problem.primitives[i];
    if (p.kind == Primitive::Kind::Linear) sums.emplace_back(fingerprint(problem, p.vars), i);
  }
  ranges::sort(sums);
  const Normal objective = normalise(problem, problem.objective);
  std::map<vector<Term>, Allowed> alike;  // among those of one fingerprint
  for (size_t i = 0; i < sums.size(); ++i) {
    problem.poll();
    if (i > 0 && sums[i].first != sums[i - 1].first) alike.clear();
    const Primitive& p = problem.primitives[sums[i].second];
    const Normal normal = normalise(problem, p.terms());
    if (normal.terms.empty()) continue;
    Allowed& allowed = alike[normal.terms];
    allowed.add(normal.factor, p.op, p.constant - normal.constant);
    if (allowed.range.empty()) return problem.refute(p.origin);
    if (normal.terms == objective.terms) boundCost(problem, objective, allowed.range);
  }
}

}  // namespace mini
