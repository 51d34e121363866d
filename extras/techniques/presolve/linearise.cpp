// Over wide domains, the cycle cutter can follow only what is linear. x != y and |x - y| = z each
// hide a choice, x < y or x > y, which the search would never make while it tries value after
// value; a remainder hides a quotient. Each gets a variable for what it hides, and linear
// constraints on that. It takes linear time.
#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/presolve/integers.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr size_t kLongestAllDifferent = 8;

// By variable: it is wide, and a sum, a function or the objective ties it to another wide one.
vector<bool> findTied(const FullProblem& problem) {
  const auto isWide = [&](int x) { return problem.domains[x].size() > kWideDomain; };
  vector<bool> tied(problem.variables());
  const auto tie = [&](const vector<int>& vars) {
    if (ranges::count_if(vars, isWide) < 2) return;
    for (const int x : vars)
      if (isWide(x)) tied[x] = true;
  };
  for (const FullPrimitive& p : problem.primitives) {
    const auto* sum = p.as<flat::Linear>();
    const bool isFunction = p.as<flat::Arithmetic>() != nullptr || p.as<flat::Element>() != nullptr;
    if (isFunction || (sum != nullptr && sum->op != Op::Ne)) tie(p.scope());
  }
  for (const LinearSum& sum : problem.costs) tie(mapped(sum.terms, &Term::var));
  return tied;
}

bool isModest(const FullProblem& problem, const FullPrimitive& p) {
  const auto* sum = p.as<flat::Linear>();
  double size = sum != nullptr ? std::abs(real(sum->constant)) : 0;
  const auto once = [](int x) { return Term{1, x}; };
  for (const auto [coeff, x] : sum != nullptr ? sum->terms : mapped(p.scope(), once))
    size += std::abs(real(coeff)) * real(problem.domains[x].magnitude());
  return size < kLargestModest;
}

// Either sum <= -1 or sum >= 1, and one flag says which.
void splitDisequation(FullBuilder& builder, const LinearSum& sum) {
  const Test above = builder.isPositive(sum);
  const Value most = std::max<Value>(builder.reach(sum).hi, 0);
  builder.emit({appended(sum.terms, {-most - 1, builder.indicator(above)}), sum.constant + 1},
               Op::Le);
}

void splitDistance(FullBuilder& builder, int x, int y, int z) {
  const Test above = builder.isPositive({{{1, x}, {-1, y}}});
  builder.clause({!above, !builder.isPositive({{{1, z}, {-1, x}, {1, y}}})});
  builder.clause({above, !builder.isPositive({{{1, z}, {1, x}, {-1, y}}})});
}

// x = y * quotient + z, where y is positive, and z is smaller than y and has the sign of x.
void splitRemainder(FullBuilder& builder, int x, int y, int z) {
  const IntSet divisors = builder.domain(y);
  const Range dividends = interval::hull(builder.domain(x).hull(), Range::point(0));
  const int quotient = builder.fresh(
      {dividends.lo / divisors.min(), dividends.hi / divisors.min()});
  builder.noteMeaning(quotient,
                      [&] { return Expr::of(Op::Div, variableNumber(x), variableNumber(y)); });
  Term multiple = {divisors.min(), quotient};
  if (divisors.size() > 1) multiple = {1, builder.arithmetic(Op::Mul, y, quotient)};
  builder.emit({{multiple, {1, z}, {-1, x}}}, Op::Eq);
  builder.emit({{{1, z}, {-1, y}}, 1}, Op::Le);
  builder.emit({{{-1, z}, {-1, y}}, 1}, Op::Le);
  builder.clause({{x, Op::Le, -1}, {z, Op::Ge, 0}});
  builder.clause({{x, Op::Ge, 1}, {z, Op::Le, 0}});
}

bool hidesQuotient(const FullProblem& problem, const FullPrimitive& p) {
  const auto* remainder = p.as<flat::Arithmetic>();
  if (remainder == nullptr || remainder->op != Op::Mod) return false;
  const IntSet& x = problem.domains[remainder->x];
  const IntSet& y = problem.domains[remainder->y];
  return x.size() > kWideDomain && y.min() > 0 && Int128{x.magnitude()} * y.max() < kMaxMagnitude;
}

bool hidesChoice(const FullPrimitive& p, const vector<bool>& tied) {
  const bool mayHide = match(
      p, [](const flat::Linear& c) { return c.op == Op::Ne; },
      [](const flat::Arithmetic& c) { return c.op == Op::Dist; },
      [](const flat::AllDifferent& c) { return c.vars.size() <= kLongestAllDifferent; },
      [](const auto& /*other*/) { return false; });
  return mayHide && ranges::count_if(p.scope(), [&](int x) { return tied[x]; }) >= 2;
}

void split(FullBuilder& builder, const FullPrimitive& p) {
  if (const auto* sum = p.as<flat::Linear>()) {
    splitDisequation(builder, {sum->terms, -sum->constant});
  } else if (const auto* f = p.as<flat::Arithmetic>()) {
    if (f->op == Op::Dist) splitDistance(builder, f->x, f->y, f->result);
    else splitRemainder(builder, f->x, f->y, f->result);
  } else {
    const vector<int> vars = p.scope();
    for (size_t i = 0; i < vars.size(); ++i)
      for (size_t j = 0; j < i; ++j) splitDisequation(builder, {{{1, vars[i]}, {-1, vars[j]}}});
  }
}

}  // namespace

void lineariseWide(FullProblem& problem, Budget& /*budget*/) {
  if (all_of(problem.domains, [](const IntSet& d) { return d.size() <= kWideDomain; })) return;
  const vector<bool> tied = findTied(problem);
  FullBuilder builder(problem);
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    FullPrimitive& p = problem.primitives[i];
    if (!(hidesChoice(p, tied) || hidesQuotient(problem, p)) || !isModest(problem, p)) continue;
    if (hidesQuotient(problem, p)) addRole(p, Role::Unposted);
    builder.setOrigin(p.origin, {});
    split(builder, FullPrimitive(p));  // a copy, since the list grows
  }
  addRoleFrom(stated, Role::Implied, problem);
}

}  // namespace mini
