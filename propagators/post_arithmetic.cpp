// The propagators for sums and functions.
#include "propagators/arithmetic.h"
#include "propagators/difference.h"
#include "propagators/element.h"
#include "propagators/not_equal.h"
#include "propagators/poster.h"
#include "propagators/sum.h"

namespace mini {

void Poster::postLinear(const Primitive& p) {
  if (p.vars.empty()) {
    if (!Test{kNoVar, p.op, p.constant}.holds(0)) postClause({});
    return;
  }
  if (p.op == Op::Ne) {
    listSmall(p.vars);
    engine_.add<NotEqual>(p.vars, p.coeffs, p.constant);
    return;
  }
  vector<Term> terms = p.terms();
  const auto isUnit = [](Value coeff) { return std::abs(coeff) == 1; };
  if (p.op == Op::Eq && terms.size() == 3 && all_of(p.coeffs, isUnit)) {
    // If the signs are mixed, x - y = z + offset, with x the odd one out and z the wider other.
    const Value sign = p.coeffs[0] + p.coeffs[1] + p.coeffs[2];
    const auto place = [&](Term t) {
      return pair(t.coeff * sign, problem_.domains[t.var].hull().size());
    };
    ranges::sort(terms, {}, place);
    if (isUnit(sign) && postDifference(mapped(terms, &Term::var), -sign * p.constant, false))
      return;
  }
  engine_.add<Sum>(terms, p.constant);
  if (p.op == Op::Eq) engine_.add<Sum>(mapped(terms, &Term::negated), -p.constant);
}

// False if the domains do not suit it.
bool Poster::postDifference(const vector<Var>& xyz, Value offset, bool absolute) {
  const auto span = [&](int slot) { return problem_.domains[xyz[slot]].hull().size(); };
  const Value width = std::max(span(0), span(1));
  if (width <= 2 || width > Difference<DoubleWord>::kWidth) return false;
  if (span(2) > kListable || countDistinct(xyz) < 3) return false;
  listSmall(xyz);
  if (width <= Difference<Word>::kWidth) engine_.add<Difference<Word>>(xyz, offset, absolute);
  else engine_.add<Difference<DoubleWord>>(xyz, offset, absolute);
  return true;
}

void Poster::postFunction(const Primitive& p) {
  if (p.op == Op::At) return postElement(p);
  const bool isDistance = p.op == Op::Dist && engine_.domain(p.result()).min >= 0;
  if (!isDistance || !postDifference(p.vars, 0, true)) engine_.add<Arithmetic>(p.vars, p.op, p.cap);
}

void Poster::postElement(const Primitive& p) {
  const Domain& result = engine_.domain(p.result());
  if (result.fixed()) {  // then each position implies one atom
    for (int i = 0; i < ssize(p.items()); ++i)
      postClause({{p.index(), Op::Ne, i}, {p.items()[i], Op::Eq, result.min}});
    return;
  }
  listSmall(p.vars);
  engine_.list(p.index());
  engine_.add<Element>(p.vars);
}

}  // namespace mini
