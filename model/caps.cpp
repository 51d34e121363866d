#include "model/caps.h"

#include "model/interval.h"

namespace mini {
namespace {

// The terms of a comparison, with everything moved to its left side.
struct Terms {
  vector<Expr*> overflowing;
  bool rises = false;  // some of those can be huge and positive
  bool falls = false;
  Int128 others = 0;  // the total of the other terms' magnitudes
};

bool canGrow(const Expr& e) {
  return e.op == Op::Pow || e.op == Op::Sqr || (e.op == Op::Mul && !isScaling(e));
}

bool hasProduct(const Expr& e) { return canGrow(e) || any_of(e.args, hasProduct); }

// A factor past the cap takes the product past it too, unless that is 0.
void setCap(Expr& e, Value cap) {
  if (!canGrow(e) || all_of(e.args, isConstant)) return;
  e.value = cap;
  if (e.op != Op::Mul) return;
  for (Expr& factor : e.args) setCap(factor, cap);
}

void noteTerm(Expr& e, Value coeff, Terms& terms, const auto& rangeOf) {
  setCap(e, kMaxMagnitude);
  const Range range = rangeOf(e);
  setCap(e, 0);
  if (range.magnitude() < kMaxMagnitude || !canGrow(e)) {
    terms.others += interval::times(std::abs(coeff), range.magnitude());
    return;
  }
  terms.overflowing.push_back(&e);
  terms.rises = terms.rises || (coeff > 0 ? range.hi > 0 : range.lo < 0);
  terms.falls = terms.falls || (coeff > 0 ? range.lo < 0 : range.hi > 0);
}

void collect(Expr& e, Value coeff, Terms& terms, const auto& rangeOf) {
  if (!isSum(e) || !hasProduct(e)) return noteTerm(e, coeff, terms, rangeOf);
  for (Expr& arg : e.args) {
    const bool subtracted = (e.op == Op::Sub || e.op == Op::Neg) && &arg == &e.args.back();
    const Expr& other = &arg == &e.args.front() ? e.args.back() : e.args.front();
    if (e.op != Op::Mul) collect(arg, subtracted ? -coeff : coeff, terms, rangeOf);
    else if (!isConstant(arg)) collect(arg, interval::times(coeff, other.value), terms, rangeOf);
  }
}

}  // namespace

void capProducts(Expr& e, const Instance& instance, int line, int depth) {
  if (depth > kMaxDepth) return;  // it is about to be refused
  for (Expr& arg : e.args) capProducts(arg, instance, line, depth + 1);
  if (!isComparison(e) || !hasProduct(e)) return;
  const auto rangeOf = [&](const Expr& part) { return instance.rangeOf(part, line); };
  Terms terms;
  collect(e.args[0], 1, terms, rangeOf);
  collect(e.args[1], -1, terms, rangeOf);
  const bool couldCancel = terms.overflowing.size() > 1 && terms.rises && terms.falls;
  if (couldCancel || terms.others >= kMaxMagnitude) return;
  for (Expr* term : terms.overflowing) setCap(*term, static_cast<Value>(terms.others) + 1);
}

}  // namespace mini
