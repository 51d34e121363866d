#include "extras/globals/reading/caps.h"

#include "extras/globals/flat/primitives.h"
#include "extras/globals/reading/describe.h"
#include "model/checker.h"
#include "propagators/arithmetic.h"

namespace mini {
namespace {

using Caps = std::map<const Expr*, Value>;  // by term

bool canGrow(const Expr& e) {
  return (e.op == Op::Pow || e.op == Op::Sqr || (e.op == Op::Mul && !isScaling(e))) &&
         !all_of(e.args, isConstant);
}

bool hasProduct(const Expr& e, int depth = 0) {
  const auto hasOne = [&](const Expr& arg) { return hasProduct(arg, depth + 1); };
  return depth <= kMaxDepth && (canGrow(e) || any_of(e.args, hasOne));
}

Range clamped(Range range, Value cap) {
  return range.empty() ? range
                       : Range{std::clamp(range.lo, -cap, cap), std::clamp(range.hi, -cap, cap)};
}

// Folds a product or power from the left. A factor past the cap takes the product past it too,
// unless that is 0, so factors that can grow are folded likewise.
auto fold(const Expr& e, const auto& leaf, const auto& combine) -> decltype(leaf(e)) {
  if (!canGrow(e)) return leaf(e);
  if (e.op != Op::Mul)
    return combine(Op::Pow, leaf(e.args.at(0)), leaf(e.op == Op::Sqr ? Expr(2) : e.args.at(1)));
  auto product = fold(e.args[0], leaf, combine);
  for (const Expr& factor : tail(e.args))
    product = combine(Op::Mul, product, fold(factor, leaf, combine));
  return product;
}

// Then only 0 to a negative power can be undefined in it.
bool hasTotalOperands(const Expr& e) {
  if (e.op == Op::Mul) return all_of(e.args, hasTotalOperands);
  return e.op == Op::Pow ? none_of(e.args, isPartial) : !isPartial(e);
}

Expr isUndefined(const Expr& e) {
  if (e.op == Op::Pow) return e.args[0] == 0 && e.args[1] < 0;
  return e.op == Op::Mul ? join(Op::Or, mapped(e.args, isUndefined)) : 0;
}

// A list of one item is undefined at the index 1.
Expr definedAs(const Expr& term, const Expr& value) {
  return isPartial(term) ? Expr::of(Op::At, isUndefined(term), value) : value;
}

// With `substitute(term, cap)` in place of each capped term.
Expr withTerms(const Expr& e, const Caps& caps, const auto& substitute) {
  if (caps.contains(&e)) return substitute(e, caps.at(&e));
  const auto within = [&](const Expr& arg) { return withTerms(arg, caps, substitute); };
  return {e.op, mapped(e.args, within), e.value};
}

Expr atCap(const Expr& /*term*/, Value cap) { return cap; }

// Where the result may be at its cap, the operands can be anything beyond, and are left alone.
class CappedArithmetic : public Arithmetic {
 public:
  CappedArithmetic(Engine& engine, const flat::Arithmetic& form, Value cap)
      : Arithmetic(engine, form), cap_(cap) {}

  bool propagate() override {
    if (hull(kZ).magnitude() < cap_) return Arithmetic::propagate();
    const Range result = clamped(interval::image(form().op, std::array{hull(kX), hull(kY)}), cap_);
    return !result.empty() && setMin(kZ, result.lo) && setMax(kZ, result.hi);
  }

 private:
  Value cap_;
};

class CapFinder {
 public:
  CapFinder(const Instance& instance, int line) : instance_(instance), line_(line) {}

  void visit(const Expr& e, Caps& caps) const {
    if (!hasProduct(e)) return;
    for (const Expr& arg : e.args) visit(arg, caps);
    if (!isComparison(e)) return;
    Terms terms;
    collect(e.args[0], 1, terms, caps);
    collect(e.args[1], -1, terms, caps);
    const bool couldCancel = terms.overflowing.size() > 1 && terms.rises && terms.falls;
    if (couldCancel || terms.others >= kMaxMagnitude) return;
    for (const Expr* term : terms.overflowing) caps[term] = static_cast<Value>(terms.others) + 1;
  }

 private:
  // Of a comparison, with everything moved to its left side.
  struct Terms {
    vector<const Expr*> overflowing;
    bool rises = false;  // some of those can be huge and positive
    bool falls = false;
    Int128 others = 0;  // the total of the other terms' magnitudes
  };

  void collect(const Expr& e, Value coeff, Terms& terms, const Caps& caps) const {
    if (!isSum(e)) return noteTerm(e, coeff, terms, caps);
    for (const Expr& arg : e.args) {
      const bool subtracted = (e.op == Op::Sub || e.op == Op::Neg) && &arg == &e.args.back();
      const Expr& other = &arg == &e.args.front() ? e.args.back() : e.args.front();
      if (e.op != Op::Mul) collect(arg, subtracted ? -coeff : coeff, terms, caps);
      else if (!isConstant(arg) || (isConstant(other) && &arg == &e.args.back()))
        collect(arg, interval::times(coeff, other.value), terms, caps);
    }
  }

  void noteTerm(const Expr& e, Value coeff, Terms& terms, const Caps& caps) const {
    const auto rangeOf = [&](const Expr& part) {
      return instance_.rangeOf(withTerms(part, caps, atCap), line_);
    };
    const Range range = fold(e, rangeOf, [](Op op, Range a, Range b) {
      return clamped(interval::image(op, std::array{a, b}), kMaxMagnitude);
    });
    if (range.magnitude() < kMaxMagnitude || !canGrow(e) || !hasTotalOperands(e)) {
      terms.others += interval::times(std::abs(coeff), range.magnitude());
      return;
    }
    terms.overflowing.push_back(&e);
    terms.rises = terms.rises || (coeff > 0 ? range.hi > 0 : range.lo < 0);
    terms.falls = terms.falls || (coeff > 0 ? range.lo < 0 : range.hi > 0);
  }

  const Instance& instance_;
  int line_;
};

struct Capped {
  Expr predicate;
  Caps caps;  // of its terms

  // Floating point says whether a term passes every cap, and else it can be computed exactly.
  bool holds(const Solution& s) const {
    const auto valueOf = [&](const Expr& term, Value cap) {
      if (s[isUndefined(term)] == 1) return definedAs(term, 0);
      const auto roughly = [&](const Expr& leaf) { return real(s[leaf]); };
      const double size = fold(term, roughly, [](Op op, double a, double b) {
        if (op == Op::Pow) return std::pow(a, b);
        return a == 0 || b == 0 ? 0 : a * b;
      });
      if (std::abs(size) > 2 * real(kMaxMagnitude)) return Expr(size > 0 ? cap : -cap);
      return Expr(size == 0 ? 0 : std::clamp(s[term], -cap, cap));
    };
    return s[withTerms(predicate, caps, valueOf)] == 1;
  }

  void lower(Lowering& out) const {
    const auto variableFor = [&](const Expr& term, Value cap) {
      const auto leaf = [&](const Expr& e) { return out.named(e); };
      const Expr value = fold(term, leaf, [&](Op op, Expr a, const Expr& b) {
        if (op == Op::Pow && out.domainOf(b).min() < 0) a = out.named(a + (a == 0 && b < 0));
        const Range range = clamped(
            interval::image(op, std::array{out.domainOf(a).hull(), out.domainOf(b).hull()}), cap);
        Expr result = out.auxiliary({range.lo, range.hi});
        const auto post = [op, cap](Engine& engine, const vector<Var>& xyz) {
          engine.add<CappedArithmetic>(flat::Arithmetic{op, xyz[0], xyz[1], xyz[2]}, cap);
        };
        out.add({flat::Custom{{out.numberOf(a), out.numberOf(b), out.numberOf(result)},
                              std::make_shared<CustomConstraint>(CustomConstraint{.post = post})}});
        return result;
      });
      return definedAs(term, value);
    };
    out.require(withTerms(predicate, caps, variableFor));
  }
};

}  // namespace

optional<CustomConstraint> withCaps(const Expr& predicate, const FullInstance& instance, int line) {
  if (!hasProduct(predicate)) return nullopt;
  const auto capped = std::make_shared<Capped>(Capped{predicate});
  CapFinder(instance, line).visit(capped->predicate, capped->caps);
  if (capped->caps.empty()) return nullopt;
  instance.rangeOf(withTerms(capped->predicate, capped->caps, atCap), line);
  CustomConstraint custom = {
      .name = "intension",
      .scope = mapped(distinct(variablesIn(span(&predicate, 1))), variableNumber),
      .holds = std::bind_front(&Capped::holds, capped),
      .lower = std::bind_front(&Capped::lower, capped),
      .text = textOf(instance, predicate)};
  return custom;
}

}  // namespace mini
