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

void Poster::post(const flat::Extension& extension) {
  if (postAsClauses(extension)) return;
  const vector<Var> scope = cache_.scopeOf(extension);
  const auto tuples = cache_.get<Tuples>(extension, [](Tuples listed) {
    listed.makeAllowed();
    return listed;
  });
  postTable(scope, tuples);
}

void Poster::postTable(const vector<Var>& scope, const shared_ptr<Tuples>& tuples) {
  if (tables_ == TableAlgorithm::Ac3rm || (tables_ == TableAlgorithm::Classic && scope.size() == 2))
    engine_.add<Ac3rm>(scope, tuples);
  else engine_.add<Str2>(scope, tuples);
}

bool Poster::postAsClauses(const flat::Extension& extension) {
  const Table& table = *extension.table;
  if (table.allowed()) return false;
  double product = 1;
  for (const Var x : cache_.scopeOf(extension)) product *= real(engine_.domain(x).capacity);
  if (product <= std::max(kSmallProduct, kLargestGrowth * table.size())) return false;
  for (int row = 0; row < table.size(); ++row) post(flat::Clause{extension.mismatches(row)});
  return true;
}

bool Poster::isFeasible(const flat::AllDifferent& allDifferent) const {
  const vector<Var>& vars = allDifferent.vars;
  return problem_.valuesOf(vars).size() >= ssize(vars) && countDistinct(vars) == ssize(vars);
}

bool Poster::isTooLong(const flat::AllDifferent& allDifferent) const {
  const bool isWide = problem_.valuesOf(allDifferent.vars).hull().size() > kWideDomain;
  return ssize(allDifferent.vars) > (isWide ? kLongestOnWide : kLongestOnNarrow);
}

void Poster::post(const flat::AllDifferent& allDifferent) {
  const vector<Var>& vars = allDifferent.vars;
  const Value count = ssize(vars);
  if (!isFeasible(allDifferent)) return post(flat::Clause());
  const bool lazy = isTooLong(allDifferent);
  if (!lazy) listNarrow(vars);
  engine_.add<AllDifferentValue>(vars, lazy);
  if (!lazy) return;
  for (Value i = 0; i < count; ++i) hints_[vars[i]] = i % engine_.domain(vars[i]).capacity;
}

}  // namespace mini
