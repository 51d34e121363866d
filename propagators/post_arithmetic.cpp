// The propagators for sums and functions.
#include "propagators/arithmetic.h"
#include "propagators/difference.h"
#include "propagators/element.h"
#include "propagators/not_equal.h"
#include "propagators/poster.h"
#include "propagators/sum.h"

namespace mini {

void Poster::post(const flat::Linear& sum) {
  const auto& [terms, op, constant] = sum;
  if (terms.empty()) {
    if (!sum.holdsAt(0)) post(flat::Clause());
  } else if (op == Op::Ne) {
    listNarrow(sum.scope());
    engine_.add<NotEqual>(sum);
  } else if (op == Op::Le) {
    postSum(terms, constant);
  } else if (!postAsDifference(terms, constant)) {
    postSum(terms, constant);
    postSum(mapped(terms, &Term::negated), -constant);
  }
}

void Poster::postSum(const vector<Term>& terms, Value limit) { engine_.add<Sum>(terms, limit); }

// False unless the equation is x - y - z = constant, or its negation.
bool Poster::postAsDifference(vector<Term> terms, Value constant) {
  const auto countOf = [&](Value coeff) { return ranges::count(terms, coeff, &Term::coeff); };
  if (terms.size() != 3 || countOf(1) + countOf(-1) != 3) return false;
  if (countOf(1) == 2) return postAsDifference(mapped(terms, &Term::negated), -constant);
  if (countOf(1) != 1) return false;
  ranges::stable_sort(terms, std::greater(), &Term::coeff);
  const Var x = terms[0].var;
  Var y = terms[1].var;
  Var z = terms[2].var;
  if (problem_.spanOf(y) > problem_.spanOf(z)) std::swap(y, z);  // only z may be large
  return postDifference(x, y, z, constant, false);
}

// False if the domains do not suit it.
bool Poster::postDifference(Var x, Var y, Var z, Value offset, bool absolute) {
  const vector xyz = {x, y, z};
  const Value width = std::max(problem_.spanOf(x), problem_.spanOf(y));
  if (width <= 2 || width > Difference<DoubleWord>::kWidth) return false;
  if (problem_.spanOf(z) > kWideDomain || countDistinct(xyz) < 3) return false;
  listNarrow(xyz);
  if (width <= Difference<Word>::kWidth) engine_.add<Difference<Word>>(xyz, offset, absolute);
  else engine_.add<Difference<DoubleWord>>(xyz, offset, absolute);
  return true;
}

void Poster::post(const flat::Arithmetic& arithmetic) {
  const auto [op, x, y, result, cap] = arithmetic;
  const bool isDistance = op == Op::Dist && engine_.domain(result).min >= 0;
  if (!isDistance || !postDifference(x, y, result, 0, true)) engine_.add<Arithmetic>(arithmetic);
}

void Poster::post(const flat::Element& element) {
  const Domain& result = engine_.domain(element.result);
  if (result.fixed()) {  // then each position implies one atom
    for (int i = 0; i < ssize(element.items); ++i)
      post(flat::Clause{{{element.index, Op::Ne, i}, {element.items[i], Op::Eq, result.min}}});
    return;
  }
  listNarrow(element.scope());
  engine_.list(element.index);
  engine_.add<Element>(element);
}

}  // namespace mini
