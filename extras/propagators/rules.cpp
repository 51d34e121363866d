#include "extras/propagators/rules.h"

#include "extras/propagators/ac3bit.h"
#include "extras/propagators/all_different_bounds.h"
#include "extras/propagators/all_different_matching.h"
#include "extras/propagators/compact_table.h"
#include "extras/propagators/extremum.h"

namespace mini {

constexpr double kLargestMatrix = 3e7;  // in bits
constexpr double kLargestSupportSets = 1e8;
constexpr Value kLongestPermutation = 100;

bool postFastTable(Poster& poster, const Primitive& p, FastTables choice) {
  if (!p.table || choice == FastTables::Never) return false;
  Engine& engine = poster.engine();
  const vector<Var> scope = poster.cache().scopeOf(p);
  const auto sizes = mapped(scope, [&](Var x) { return real(engine.domain(x).capacity); });
  if (choice == FastTables::Auto && scope.size() == 2 && sizes[0] * sizes[1] <= kLargestMatrix) {
    const auto make = [](const Tuples& tuples) { return SupportMatrix(tuples); };
    engine.add<Ac3bit>(scope, poster.cache().get<SupportMatrix>(p, make));
    return true;
  }
  const double values = std::accumulate(sizes.begin(), sizes.end(), 0.0);
  const bool fits = values <= Poster::kListable || values * p.table->size() <= kLargestSupportSets;
  if (choice == FastTables::Auto && !fits) return false;
  if (poster.postAsClauses(p)) return true;
  const auto make = [](Tuples tuples) { return SupportSets(std::move(tuples)); };
  engine.add<CompactTable>(scope, poster.cache().get<SupportSets>(p, make));
  return true;
}

bool postExtremum(Poster& poster, const Primitive& p) {
  if (!p.isFunction(Op::Min) && !p.isFunction(Op::Max)) return false;
  if (p.role != Primitive::Role::Summary) return false;  // Arithmetic takes any other
  poster.engine().add<Extremum>(p.vars, p.op == Op::Max);
  return true;
}

bool postStrongAllDifferent(Poster& poster, const Primitive& p, Strength choice) {
  if (p.kind != Primitive::Kind::AllDifferent || choice == Strength::Never) return false;
  if (!poster.postAllDifferent(p.vars) || p.vars.size() < 3) return true;
  const IntSet values = poster.problem().valuesOf(p.vars);
  const bool paced = choice == Strength::Paced;
  if (values.hull().size() <= Poster::kListable)
    poster.engine().add<AllDifferentMatching>(p.vars, values.hull(), paced);
  else poster.engine().add<AllDifferentBounds>(p.vars, paced);
  if (paced && values.size() == ssize(p.vars) && values.size() <= kLongestPermutation)
    for (const Value v : values.values())  // in a permutation, some variable takes each value
      poster.postClause(mapped(p.vars, [&](Var x) { return Test{x, Op::Eq, v}; }));
  return true;
}

}  // namespace mini
