#include "model/powers.h"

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

bool hasPower(const Expr& e) { return e.op == Op::Pow || any_of(e.args, hasPower); }

void noteTerm(Expr& e, Value coeff, Terms& terms, const auto& rangeOf) {
  const bool isPower = e.op == Op::Pow && e.args.size() == 2 && !all_of(e.args, isConstant);
  const Range range = isPower ? interval::image(e.op, mapped(e.args, rangeOf)) : rangeOf(e);
  if (range.magnitude() <= kMaxMagnitude) {
    terms.others += interval::times(std::abs(coeff), range.magnitude());
    return;
  }
  terms.overflowing.push_back(&e);
  terms.rises = terms.rises || (coeff > 0 ? range.hi > 0 : range.lo < 0);
  terms.falls = terms.falls || (coeff > 0 ? range.lo < 0 : range.hi > 0);
}

void collect(Expr& e, Value coeff, Terms& terms, const auto& rangeOf) {
  if (!isSum(e) || !hasPower(e)) return noteTerm(e, coeff, terms, rangeOf);
  for (Expr& arg : e.args) {
    const bool subtracted = (e.op == Op::Sub || e.op == Op::Neg) && &arg == &e.args.back();
    const Expr& other = &arg == &e.args.front() ? e.args.back() : e.args.front();
    if (e.op != Op::Mul) collect(arg, subtracted ? -coeff : coeff, terms, rangeOf);
    else if (!isConstant(arg)) collect(arg, interval::times(coeff, other.value), terms, rangeOf);
  }
}

}  // namespace

void capPowers(Expr& e, const Instance& instance, int line, int depth) {
  if (depth > kMaxDepth) return;  // it is about to be refused
  for (Expr& arg : e.args) capPowers(arg, instance, line, depth + 1);
  if (!isComparison(e) || !hasPower(e)) return;
  const auto rangeOf = [&](const Expr& part) { return instance.rangeOf(part, line); };
  Terms terms;
  collect(e.args[0], 1, terms, rangeOf);
  collect(e.args[1], -1, terms, rangeOf);
  const bool couldCancel = terms.overflowing.size() > 1 && terms.rises && terms.falls;
  if (couldCancel || terms.others >= kMaxMagnitude) return;
  for (Expr* power : terms.overflowing) power->value = static_cast<Value>(terms.others) + 1;
}

}  // namespace mini
