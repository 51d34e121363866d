// The propagators for tables and allDifferent.
#include "propagators/ac3rm.h"
#include "propagators/all_different_value.h"
#include "propagators/poster.h"
#include "propagators/str2.h"

namespace mini {

// Forbidden tuples are turned into allowed ones if there are at most this many in all, or if that
// does not multiply their number by more than the factor.
constexpr double kSmallProduct = 1e5;
constexpr double kLargestGrowth = 20;

// An allDifferent over more variables is only checked as they are fixed.
constexpr Value kLongestOnNarrow = 2000;
constexpr Value kLongestOnWide = 500;

void Poster::postTable(const Primitive& p) {
  if (postAsClauses(p)) return;
  const vector<Var> scope = cache_.scopeOf(p);
  const auto tuples = cache_.get<Tuples>(p, [](Tuples listed) {
    listed.makeAllowed();
    return listed;
  });
  if (tables_ == TableAlgorithm::Ac3rm || (tables_ == TableAlgorithm::Classic && scope.size() == 2))
    engine_.add<Ac3rm>(scope, tuples);
  else engine_.add<Str2>(scope, tuples);
}

bool Poster::postAsClauses(const Primitive& table) {
  if (table.table->allowed()) return false;
  double product = 1;
  for (const Var x : cache_.scopeOf(table)) product *= real(engine_.domain(x).capacity);
  if (product <= std::max(kSmallProduct, kLargestGrowth * table.table->size())) return false;
  for (int row = 0; row < table.table->size(); ++row)
    postClause(mismatches(*table.table, row, table.vars));
  return true;
}

bool Poster::postAllDifferent(const vector<Var>& vars) {
  const IntSet values = problem_.valuesOf(vars);
  const Value count = ssize(vars);
  if (values.size() < count || countDistinct(vars) < count) {
    postClause({});
    return false;
  }
  const bool lazy = count > (values.hull().size() <= kListable ? kLongestOnNarrow : kLongestOnWide);
  if (!lazy) listSmall(vars);
  engine_.add<AllDifferentValue>(vars, lazy);
  if (!lazy) return true;
  for (Value i = 0; i < count; ++i) hints_[vars[i]] = i % engine_.domain(vars[i]).capacity;
  return false;
}

}  // namespace mini
