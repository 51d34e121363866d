// Divisibility, which bounds see only by rounding, one small step at a time. The values of each
// variable lie on a lattice, first + k * step, and so do those of a sum, whose step is the greatest
// common divisor of its terms'. An equation puts each term on the lattice of the others (congruence
// analysis: Granger, 1989), which also merges remainders as the Chinese remainder theorem does.
// Then limits are rounded, the cost gets its step, and a wide variable is tied to its k. A sweep is
// linear in the size of the equations.
#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/presolve/integers.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

struct Lattice {
  Value first;
  Value step;  // 0 if there is just one value
};

Lattice latticeOf(const IntSet& domain) {
  Value step = 0;
  for (const auto [lo, hi] : domain.ranges()) {
    step = lo < hi ? 1 : std::gcd(step, lo - domain.min());
    if (step == 1) break;
  }
  return {domain.min(), step};
}

// The x with a * x = 1 modulo a modulus that is coprime to a, by Euclid's extended algorithm.
Int128 inverse(Int128 a, Int128 modulus) {
  a = positiveRemainder(a, modulus);
  if (a == 1) return 1;
  return modulus - (modulus * inverse(modulus, a) - 1) / a;
}

class Lattices {
 public:
  explicit Lattices(FullProblem& problem)
      : problem_(problem), lattices_(mapped(problem.domains, latticeOf)) {}

  Lattice of(int x) const { return lattices_[x]; }

  Lattice of(const vector<Term>& terms) const {
    Lattice sum = {0, 0};
    for (const Term term : terms) {
      sum.first += term.coeff * lattices_[term.var].first;
      sum.step = std::gcd(sum.step, stepOf(term));
    }
    return sum;
  }

  void sweepUntilStable(Budget& budget) {
    while (changed_ && !budget.isSpent() && !problem_.contradiction) {
      changed_ = false;
      for (const FullPrimitive& p : problem_.primitives) {
        const auto* sum = p.as<flat::Linear>();
        budget.spend(sum == nullptr ? 1 : sum->terms.size());
        if (sum != nullptr && sum->op == Op::Eq) narrowBy(*sum, p.origin);
      }
    }
  }

 private:
  Value stepOf(Term term) const { return term.coeff * lattices_[term.var].step; }

  // In terms of the k's, the equation reads: sum(steps * k) = rest.
  void narrowBy(const flat::Linear& equation, int origin) {
    const vector<Term>& terms = equation.terms;
    const Lattice whole = of(terms);
    const Value rest = equation.constant - whole.first;
    if (whole.step == 0) return;  // bounds settle it
    if (rest % whole.step != 0) return problem_.refute(origin);
    const vector<Value> steps = mapped(terms, [&](Term term) { return stepOf(term) / whole.step; });
    vector<Value> later(steps.size() + 1);  // the divisor of the steps from there on
    for (auto i = ssize(steps) - 1; i >= 0; --i) later[i] = std::gcd(later[i + 1], steps[i]);
    Value earlier = 0;
    for (size_t i = 0; i < steps.size(); ++i) {
      const Value modulus = std::gcd(earlier, later[i + 1]);
      earlier = std::gcd(earlier, steps[i]);
      if (modulus <= 1) continue;
      const Int128 k = positiveRemainder(inverse(steps[i], modulus) * (rest / whole.step), modulus);
      if (!thin(terms[i].var, k, modulus)) return problem_.refute(origin);
    }
  }

  // Keeps every so many values of x, from number k on. False if its bounds hold none.
  bool thin(int x, Int128 k, Value every) {
    Lattice& lattice = lattices_[x];
    const Int128 first = lattice.first + k * lattice.step;
    const Int128 step = Int128{every} * lattice.step;
    const Value max = problem_.domains[x].max();
    if (first > max) return false;
    lattice = {static_cast<Value>(first), first + step > max ? 0 : static_cast<Value>(step)};
    changed_ = true;
    return true;
  }

  FullProblem& problem_;
  vector<Lattice> lattices_;  // by variable; each starts within its bounds
  bool changed_ = true;
};

// With x = first + k * step as a constraint, a bound of x lands on the lattice in one move.
void confine(FullProblem& problem, int x, Lattice lattice) {
  const auto [first, step] = lattice;
  const Value last = step == 0 ? 0 : (problem.domains[x].max() - first) / step;
  problem.restrict(x, {first, first + last * step});
  if (problem.domains[x].size() <= kWideDomain || problem.domains[x].magnitude() > kLargestModest)
    return;
  FullBuilder builder(problem);
  const int k = builder.fresh({0, last});
  builder.noteMeaning(k, [&] { return Expr::of(Op::Div, variableNumber(x) - first, step); });
  builder.emit({{{step, k}, {-1, x}}, first}, Op::Eq);
  problem.primitives.back().role = Role::Implied;
}

}  // namespace

void applyDivisibility(FullProblem& problem, Budget& budget) {
  Lattices lattices(problem);
  lattices.sweepUntilStable(budget);
  for (FullPrimitive& p : problem.primitives) {
    auto* sum = std::get_if<flat::Linear>(&p.form);
    if (sum == nullptr || sum->op != Op::Le) continue;
    const auto [first, step] = lattices.of(sum->terms);
    if (step <= 1 || step > kLargestModest) continue;
    sum->constant -= positiveRemainder(sum->constant - first, step);
  }
  if (problem.costs.size() == 1)
    problem.costStep = std::max<Value>(lattices.of(problem.costs[0].terms).step, 1);
  for (const int x : numbersBelow(problem.variables()))
    if (lattices.of(x).step != latticeOf(problem.domains[x]).step)
      confine(problem, x, lattices.of(x));
}

}  // namespace mini
