// Over wide domains, the cycle cutter can follow only what is linear. x != y and |x - y| = z each
// hide a choice, x < y or x > y, which the search would never make while it tries value after
// value; a remainder hides a quotient. Each gets a variable for what it hides, and linear
// constraints on that. It takes linear time.
#include "extras/presolve/integers.h"
#include "extras/presolve/passes.h"
#include "extras/presolve/rows.h"
#include "model/builder.h"
#include "model/expression.h"
#include "model/interval.h"

namespace mini {
namespace {

using Kind = Primitive::Kind;

// Up to here, a propagator has a bit for each value and makes the better use of it.
constexpr Value kListedDomain = 4096;
constexpr size_t kLongestAllDifferent = 8;

// By variable: it is wide, and a sum, a function or the objective ties it to another wide one.
vector<bool> findTied(const Problem& problem) {
  const auto isWide = [&](int x) { return problem.domains[x].size() > kListedDomain; };
  vector<bool> tied(problem.variables());
  const auto tie = [&](const vector<int>& vars) {
    if (ranges::count_if(vars, isWide) < 2) return;
    for (const int x : vars)
      if (isWide(x)) tied[x] = true;
  };
  for (const Primitive& p : problem.primitives)
    if (p.kind == Kind::Function || (p.kind == Kind::Linear && p.op != Op::Ne)) tie(p.vars);
  for (const LinearSum& sum : problem.costs) tie(mapped(sum.terms, &Term::var));
  return tied;
}

bool isModest(const Problem& problem, const Primitive& p) {
  double size = std::abs(real(p.constant));
  for (size_t i = 0; i < p.vars.size(); ++i) {
    const Value coeff = p.coeffs.empty() ? 1 : p.coeffs[i];
    size += std::abs(real(coeff)) * real(problem.domains[p.vars[i]].magnitude());
  }
  return size < kLargestModest;
}

// Either sum <= -1 or sum >= 1, and one flag says which.
void splitDisequation(Builder& builder, const LinearSum& sum) {
  const Test above = builder.isPositive(sum);
  const Value most = std::max<Value>(builder.reach(sum).hi, 0);
  builder.emit({appended(sum.terms, {-most - 1, builder.indicator(above)}), sum.constant + 1},
               Op::Le);
}

void splitDistance(Builder& builder, int x, int y, int z) {
  const Test above = builder.isPositive({{{1, x}, {-1, y}}});
  builder.clause({!above, !builder.isPositive({{{1, z}, {-1, x}, {1, y}}})});
  builder.clause({above, !builder.isPositive({{{1, z}, {1, x}, {-1, y}}})});
}

// x = y * quotient + z, where y is positive, and z is smaller than y and has the sign of x.
void splitRemainder(Builder& builder, int x, int y, int z) {
  const IntSet divisors = builder.domain(y);
  const Range dividends = interval::hull(builder.domain(x).hull(), Range::point(0));
  const int quotient = builder.fresh(
      {dividends.lo / divisors.min(), dividends.hi / divisors.min()});
  builder.noteMeaning(quotient,
                      [&] { return Expr::of(Op::Div, variableNumber(x), variableNumber(y)); });
  Term multiple = {divisors.min(), quotient};
  if (divisors.size() > 1) multiple = {1, builder.function(Op::Mul, {y, quotient})};
  builder.emit({{multiple, {1, z}, {-1, x}}}, Op::Eq);
  builder.emit({{{1, z}, {-1, y}}, 1}, Op::Le);
  builder.emit({{{-1, z}, {-1, y}}, 1}, Op::Le);
  builder.clause({{x, Op::Le, -1}, {z, Op::Ge, 0}});
  builder.clause({{x, Op::Ge, 1}, {z, Op::Le, 0}});
}

bool hidesQuotient(const Problem& problem, const Primitive& p) {
  if (!p.isFunction(Op::Mod)) return false;
  const IntSet& x = problem.domains[p.operands()[0]];
  const IntSet& y = problem.domains[p.operands()[1]];
  return x.size() > kWideDomain && y.min() > 0 && Int128{x.magnitude()} * y.max() < kMaxMagnitude;
}

bool hidesChoice(const Primitive& p, const vector<bool>& tied) {
  const bool isShortAllDifferent = p.kind == Kind::AllDifferent &&
                                   p.vars.size() <= kLongestAllDifferent;
  if (p.op != Op::Ne && !p.isFunction(Op::Dist) && !isShortAllDifferent) return false;
  return ranges::count_if(p.vars, [&](int x) { return tied[x]; }) >= 2;
}

void split(Builder& builder, const Primitive& p) {
  if (p.kind == Kind::Linear) splitDisequation(builder, {p.terms(), -p.constant});
  if (p.isFunction(Op::Dist)) splitDistance(builder, p.operands()[0], p.operands()[1], p.result());
  if (p.isFunction(Op::Mod)) splitRemainder(builder, p.operands()[0], p.operands()[1], p.result());
  if (p.kind != Kind::AllDifferent) return;
  for (size_t i = 0; i < p.vars.size(); ++i)
    for (size_t j = 0; j < i; ++j) splitDisequation(builder, {{{1, p.vars[i]}, {-1, p.vars[j]}}});
}

}  // namespace

void lineariseWide(Problem& problem, Budget& /*budget*/) {
  const vector<bool> tied = findTied(problem);
  Builder builder(problem);
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    Primitive& p = problem.primitives[i];
    if (!(hidesChoice(p, tied) || hidesQuotient(problem, p)) || !isModest(problem, p)) continue;
    if (p.isFunction(Op::Mod)) p.role = Primitive::Role::Restated;
    builder.setOrigin(p.origin, {});
    split(builder, Primitive(p));  // a copy, since the list grows
  }
  markImpliedFrom(stated, problem);
}

}  // namespace mini
