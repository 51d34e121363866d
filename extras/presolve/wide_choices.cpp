// x != y and |x - y| = z each hide a choice: x < y, or x > y. Over wide domains, the search would
// try value after value without ever making that choice. So each gets a 0/1 variable for it, and
// linear constraints that a cycle can be followed through. It takes linear time.
#include "extras/presolve/passes.h"
#include "model/builder.h"

namespace mini {
namespace {

using Kind = Primitive::Kind;

// Up to here, a propagator has a bit for each value and makes the better use of it.
constexpr Value kListedDomain = 4096;
constexpr Value kLargestValue = Value{1} << 40;  // leaves room for the new sums
constexpr size_t kLongestAllDifferent = 8;

// By variable: it is wide, and a sum or a function ties it to another wide one.
vector<bool> findTied(const Problem& problem) {
  const auto isWide = [&](int x) {
    return x != problem.cost && problem.domains[x].size() > kListedDomain;
  };
  vector<bool> tied(problem.variables());
  for (const Primitive& p : problem.primitives) {
    const bool ties = p.kind == Kind::Function || (p.kind == Kind::Linear && p.op != Op::Ne);
    if (!ties || ranges::count_if(p.vars, isWide) < 2) continue;
    for (const int x : p.vars)
      if (isWide(x)) tied[x] = true;
  }
  return tied;
}

bool isModest(const Problem& problem, const Primitive& p) {
  double size = std::abs(real(p.constant));
  for (size_t i = 0; i < p.vars.size(); ++i) {
    const Value coeff = p.coeffs.empty() ? 1 : p.coeffs[i];
    size += std::abs(real(coeff)) * real(problem.domains[p.vars[i]].magnitude());
  }
  return size < kLargestValue;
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

void split(Builder& builder, const Primitive& p) {
  if (p.kind == Kind::Linear) splitDisequation(builder, {p.terms(), -p.constant});
  if (p.kind == Kind::Function) splitDistance(builder, p.vars[0], p.vars[1], p.vars[2]);
  if (p.kind != Kind::AllDifferent) return;
  for (size_t i = 0; i < p.vars.size(); ++i)
    for (size_t j = 0; j < i; ++j) splitDisequation(builder, {{{1, p.vars[i]}, {-1, p.vars[j]}}});
}

}  // namespace

void splitWideChoices(Problem& problem) {
  const vector<bool> tied = findTied(problem);
  Builder builder(problem);
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    const Primitive& p = problem.primitives[i];
    const bool isShortAllDifferent = p.kind == Kind::AllDifferent &&
                                     p.vars.size() <= kLongestAllDifferent;
    const bool hidesChoice = p.op == Op::Ne || p.op == Op::Dist || isShortAllDifferent;
    if (!hidesChoice || !isModest(problem, p)) continue;
    if (ranges::count_if(p.vars, [&](int x) { return tied[x]; }) < 2) continue;
    builder.setOrigin(p.origin, {});
    split(builder, Primitive(p));  // a copy, since the list grows
  }
}

}  // namespace mini
