// x = y, stated as a sum or as a table, costs a propagator and hides from the other passes that the
// two are one. Union-find merges them in nearly linear time, and the solution's values are copied
// back at the end. Unary constraints move into the domains on the way.
#include "extras/globals/flat/formula.h"
#include "extras/techniques/presolve/partition.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

// The values that a primitive allows, if all it says is that its variables, one or two, are equal
// and among them.
optional<IntSet> commonValues(const FullPrimitive& p) {
  if (const auto* sum = p.as<flat::Linear>()) {
    if (const optional<Test> test = sum->asTest()) return valuesPassing(*test);
    if (!isDifference(*sum) || sum->op != Op::Eq || sum->constant != 0) return nullopt;
    return IntSet(-kMaxMagnitude, kMaxMagnitude);
  }
  const auto* extension = p.as<flat::Extension>();
  if (extension == nullptr) return nullopt;
  const Table& table = *extension->table;
  if (table.arity() != 2 || !table.allowed()) return nullopt;
  vector<Value> values;
  for (int row = 0; row < table.size(); ++row) {
    const Value v = table.at(row, 0);
    if (v != table.at(row, 1) || v == Table::kStar) return nullopt;
    values.push_back(v);
  }
  return IntSet(values);
}

// A formula whose two variables have become one only restricts that one. False for anything else.
bool restrictToDiagonal(FullProblem& problem, const FullPrimitive& p) {
  const auto* pair = p.as<flat::Intension>();
  if (pair == nullptr || pair->vars[0] != pair->vars[1]) return false;
  if (hasRole(p, Role::Implied)) return true;
  vector<Value> values = problem.domains[pair->vars[0]].values();
  std::erase_if(values, [&](Value v) { return evaluate(*pair->formula, std::array{v, v}) != 1; });
  problem.restrict(pair->vars[0], IntSet(values), p.origin);
  return true;
}

void rename(vector<Term>& terms, Partition& equal) {
  for (Term& term : terms) term.var = equal.find(term.var);
  terms = merged(terms);
}

}  // namespace

void mergeAliases(FullProblem& problem, Budget& /*budget*/) {
  Partition equal(problem.variables());
  vector<FullPrimitive> all = std::exchange(problem.primitives, {});
  problem.primitives.reserve(all.size());
  for (FullPrimitive& p : all) {
    problem.poll();
    if (const optional<IntSet> values = commonValues(p)) {
      const vector<int> scope = p.scope();
      equal.unite(scope.front(), scope.back());
      problem.restrict(scope.front(), *values, p.origin);
    } else {
      problem.primitives.push_back(std::move(p));
    }
  }
  for (int x = 0; x < problem.variables(); ++x) {
    if (equal.find(x) == x) continue;
    problem.restrict(equal.find(x), problem.domains[x]);
    problem.domains[x] = IntSet(0, 0);  // so that the search and the count ignore it
  }
  if (problem.contradiction) return;  // a merged domain may then be wider than its parts
  for (int& x : problem.aliases) x = equal.find(x);
  for (LinearSum& sum : problem.costs) rename(sum.terms, equal);
  rename(problem.objective, equal);
  for (FullPrimitive& p : problem.primitives) renumber(p, [&](int x) { return equal.find(x); });
  std::erase_if(problem.primitives, std::bind_front(restrictToDiagonal, std::ref(problem)));
}

}  // namespace mini
