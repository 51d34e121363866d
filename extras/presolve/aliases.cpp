// x = y, stated as a sum or as a table, costs a propagator and hides from the other passes that the
// two are one. Union-find merges them in nearly linear time, and the solution's values are copied
// back at the end. Unary constraints move into the domains on the way.
#include "extras/presolve/partition.h"
#include "extras/presolve/passes.h"

namespace mini {
namespace {

// The values that a primitive allows, if all it says is that its variables, one or two, are equal
// and among them.
optional<IntSet> commonValues(const Primitive& p) {
  if (const auto* sum = p.as<flat::Linear>()) {
    if (const optional<Test> test = sum->asTest()) return valuesPassing(*test);
    if (!sum->isDifference() || sum->op != Op::Eq || sum->constant != 0) return nullopt;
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

void rename(vector<Term>& terms, Partition& equal) {
  for (Term& term : terms) term.var = equal.find(term.var);
  terms = merged(terms);
}

}  // namespace

void mergeAliases(Problem& problem, Budget& /*budget*/) {
  Partition equal(problem.variables());
  vector<Primitive> all = std::exchange(problem.primitives, {});
  problem.primitives.reserve(all.size());
  for (Primitive& p : all) {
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
  for (Primitive& p : problem.primitives) renumber(p, [&](int x) { return equal.find(x); });
}

}  // namespace mini
