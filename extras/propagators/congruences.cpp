#include "extras/propagators/congruences.h"

namespace mini {
namespace {

using Known = std::map<Var, Congruence>;

constexpr size_t kMostEquations = 50;
constexpr int kPasses = 4;
constexpr int kStepsPerTerm = 100;

// The x with a * x = 1 modulo a modulus that is coprime to a, by Euclid's extended algorithm.
Int128 inverse(Int128 a, Int128 modulus) {
  if (modulus == 1) return 0;
  a = positiveRemainder(a, modulus);
  if (a == 1) return 1;
  return modulus - (modulus * inverse(modulus, a) - 1) / a;
}

// The solutions of a * x = b modulo m.
optional<Congruence> solve(Int128 a, Int128 b, Int128 m) {
  const Int128 divisor = greatestCommonDivisor(a, m);
  if (b % divisor != 0) return nullopt;
  m /= divisor;
  return Congruence{m, positiveRemainder(b / divisor, m) * inverse(a / divisor, m) % m};
}

// Narrows what is known of x by the equation; false if nothing is left. Where the numbers would get
// too large, it learns nothing.
bool narrow(Known& known, Var x, const LinearFact& equation) {
  Int128 modulus = 0;
  Int128 rest = equation.limit;
  for (const auto& [y, coeff] : equation.terms) {
    if (magnitude(coeff * known[y].modulus) > kMaxMagnitude) return true;
    if (y != x) modulus = greatestCommonDivisor(modulus, coeff * known[y].modulus);
    rest -= coeff * known[y].remainder;
  }
  // With x = remainder + k * its modulus, this solves for k.
  Congruence& own = known[x];
  const optional<Congruence> k = solve(equation.terms.at(x) * own.modulus, rest, modulus);
  if (!k) return false;
  if (own.modulus * k->modulus <= kMaxMagnitude)
    own = {own.modulus * k->modulus, own.remainder + own.modulus * k->remainder};
  return true;
}

bool narrowAll(Known& known, const LinearFact& equation) {
  if (equation.terms.size() < 2) return true;  // bounds settle it
  return all_of(equation.terms,
                [&](const auto& term) { return narrow(known, term.first, equation); });
}

}  // namespace

Congruences::Congruences(const Problem& problem, Engine& engine) : engine_(engine) {
  for (const Primitive& p : problem.primitives) {
    const bool isEquation = p.kind == Primitive::Kind::Linear && p.op == Op::Eq;
    if (p.vars.size() > kMostEquations || !(isEquation || p.op == Op::Mod || p.op == Op::Mul))
      continue;
    for (const Var x : p.vars)
      if (engine.domain(x).capacity > kWideDomain) uses_[x].push_back(&p);
  }
}

// `spare` stands for the quotient of a remainder, which is no variable.
optional<LinearFact> Congruences::equationOf(const Primitive& p, Var spare) const {
  vector<Term> terms;
  Reason conditions;
  if (p.kind == Primitive::Kind::Linear) {
    terms = p.terms();
  } else {
    const int fixed = p.op == Op::Mul && engine_.domain(p.vars[0]).fixed() ? 0 : 1;
    const Domain& factor = engine_.domain(p.vars[fixed]);
    if (!factor.fixed()) return nullopt;
    conditions = {{p.vars[fixed], Rel::Eq, factor.lo}};
    if (p.op == Op::Mul) terms = {{factor.min, p.vars[1 - fixed]}, {-1, p.vars[2]}};
    else terms = {{1, p.vars[0]}, {-1, p.vars[2]}};
  }
  LinearFact equation = {.limit = p.constant, .conditions = conditions};
  for (const auto [coeff, x] : merged(terms)) equation.terms[x] = coeff;
  if (p.op == Op::Mod && engine_.domain(p.vars[1]).min != 0)
    equation.terms[spare] = engine_.domain(p.vars[1]).min;
  return equation;
}

Congruences::Finding Congruences::about(Var x, Index widest) const {
  Finding finding;
  const vector<LinearFact> equations = equationsNear(x, widest, finding.conditions);
  Known known;
  for (int pass = 0; pass < kPasses; ++pass)
    for (const LinearFact& equation : std::views::reverse(equations))
      if (!narrowAll(known, equation)) return finding;
  finding.congruence = known[x];
  return finding;
}

// Breadth first, through wide variables.
vector<LinearFact> Congruences::equationsNear(Var x, Index widest, Reason& conditions) const {
  vector<const Primitive*> found;
  const auto reach = [&](Var y) {
    if (!uses_.contains(y)) return;
    for (const Primitive* p : uses_.at(y))
      if (found.size() < kMostEquations && ranges::count(found, p) == 0) found.push_back(p);
  };
  reach(x);
  vector<LinearFact> equations;
  for (int i = 0; i < ssize(found); ++i) {
    const optional<LinearFact> equation = equationOf(*found[i], kNoVar - 1 - i);
    if (!equation) continue;
    equations.push_back(withConstants(*equation, engine_, widest));
    ranges::copy(equations.back().conditions, std::back_inserter(conditions));
    for (const auto& [y, coeff] : equations.back().terms) reach(y);
    engine_.work().add(kStepsPerTerm * equation->terms.size());
  }
  return equations;
}

}  // namespace mini
