// Where the faster and stronger propagators replace or join the classic ones.
#pragma once

#include "extras/learning/clauses.h"
#include "extras/learning/explained_sum.h"
#include "extras/learning/referee.h"
#include "extras/primitives/primitives.h"
#include "extras/propagators/ac3bit.h"
#include "extras/propagators/all_different_matching.h"
#include "extras/propagators/boxes.h"
#include "extras/propagators/circuit_paths.h"
#include "extras/propagators/compact_table.h"
#include "extras/propagators/disjunctive.h"
#include "extras/propagators/distinct_lists.h"
#include "extras/propagators/energy_check.h"
#include "extras/propagators/extremum.h"
#include "extras/propagators/time_table.h"
#include "propagators/poster.h"
#include "propagators/sum.h"

namespace mini {

class FastPoster : public Poster {
 public:
  FastPoster(const Problem& problem, Engine& engine, TableAlgorithm tables, const Options& options)
      : Poster(problem, engine, tables), tables_(options.get("table")),
        matching_(strengthOf(options.get("alldiff"), "matching")),
        globals_(strengthOf(options.get("globals"), "full")),
        presolves_(options.get("presolve") == "on"), learns_(options.get("learn") != "off") {
    engine.attachment<History>();
  }

  // After postAll().
  // In the order of the queue, the upper bounds of a chain x < y < z ... would move back one link
  // for each pass over it. One sweep each way settles it.
  void sweepChains() {
    if (shortSums_.size() < kLongChain || !presolves_) return;
    for (int sweep = 0; sweep < 2; ++sweep) {
      for (Sum* sum : shortSums_)
        if (!all_of(sum->slots(), std::bind_front(&Sum::notify, sum)) || !sum->propagate()) return;
      ranges::reverse(shortSums_);
    }
  }

 private:
  static constexpr double kLargestMatrix = 3e7;  // in bits
  static constexpr double kLargestSupportSets = 1e8;
  static constexpr Value kLongestPermutation = 100;
  static constexpr size_t kLongChain = 50;

  enum class Strength : std::uint8_t { Never, Always, Paced };  // when the costly filters run

  static Strength strengthOf(const string& value, const char* strongest) {
    if (value == "auto") return Strength::Paced;
    return value == strongest ? Strength::Always : Strength::Never;
  }

  void postPrimitive(const Primitive& p) override {
    if (hasRole(p, Role::Unposted)) return;
    const int first = engine().propagators();
    match(
        p,
        [&](const flat::Extremum& c) {
          if (presolves_) engine().add<Extremum>(c.scope(), c.op == Op::Max);
        },
        [&](const flat::Custom& c) {
          Poster::postPrimitive(p);
          engine().attachment<Referee>(problem()).oversee(c, first);
        },
        [&](const flat::Cumulative& c) { postCumulative(c, hasRole(p, Role::Implied)); },
        [&](const flat::NoOverlap& c) { engine().add<Boxes>(c); },
        [&](const flat::Circuit& c) { postCircuit(c); },
        [&](const flat::DistinctLists& c) { engine().add<DistinctLists>(c); },
        [&](const auto& /*classic*/) { Poster::postPrimitive(p); });
  }

  void post(const flat::Extension& extension) override {
    const bool isAuto = tables_ == "auto";
    if (!isAuto && tables_ != "ct") return Poster::post(extension);
    const vector<Var> scope = cache().scopeOf(extension);
    const auto sizes = mapped(scope, [&](Var x) { return real(engine().domain(x).capacity); });
    if (isAuto && scope.size() == 2 && sizes[0] * sizes[1] <= kLargestMatrix) {
      const auto make = [](const Tuples& tuples) { return SupportMatrix(tuples); };
      engine().add<Ac3bit>(scope, cache().get<SupportMatrix>(extension, make));
      return;
    }
    const double values = std::accumulate(sizes.begin(), sizes.end(), 0.0);
    const bool fits = values <= kWideDomain ||
                      values * extension.table->size() <= kLargestSupportSets;
    if (isAuto && !fits) return Poster::post(extension);
    if (postAsClauses(extension)) return;
    const auto make = [](Tuples tuples) { return SupportSets(std::move(tuples)); };
    engine().add<CompactTable>(scope, cache().get<SupportSets>(extension, make));
  }

  void post(const flat::AllDifferent& allDifferent) override {
    Poster::post(allDifferent);
    const vector<Var>& vars = allDifferent.vars;
    if (matching_ == Strength::Never || vars.size() < 3 || isTooLong(allDifferent)) return;
    if (!isFeasible(allDifferent)) return;
    const IntSet values = problem().valuesOf(vars);
    const bool paced = matching_ == Strength::Paced;
    if (values.hull().size() > kWideDomain) return;
    engine().add<AllDifferentMatching>(vars, values.hull(), paced);
    if (!paced || values.size() != ssize(vars) || values.size() > kLongestPermutation) return;
    for (const Value v : values.values())  // in a permutation, some variable takes each value
      Poster::post(flat::Clause{mapped(vars, [&](Var x) { return Test{x, Op::Eq, v}; })});
  }

  void postAtoms(vector<Atom> clause, int origin) override {
    if (learns_ || presolves_) engine().attachment<Clauses>().add(clause, {}, origin);
    else Poster::postAtoms(std::move(clause), origin);
  }

  void postSum(const vector<Term>& terms, Value limit) override {
    Sum& sum = learns_ ? engine().add<ExplainedSum>(terms, limit) : engine().add<Sum>(terms, limit);
    if (terms.size() <= 3) shortSums_.push_back(&sum);
  }

  // On a machine, the order of each pair does a time-table's work.
  void postCumulative(const flat::Cumulative& resource, bool hasOrderedPairs) {
    const bool isPlainMachine = isMachine(problem(), resource);
    if (!isPlainMachine || !hasOrderedPairs) engine().add<TimeTable>(resource.scope());
    if (globals_ == Strength::Never) return;
    const bool paced = globals_ == Strength::Paced;
    flat::Cumulative rivals = resource;  // the tasks that may take more than half of the capacity
    std::erase_if(rivals.tasks, [&](flat::Task task) {
      return problem().domains[task.height].max() <= problem().domains[resource.limit].max() / 2;
    });
    if (rivals.tasks.size() > 1) engine().add<Disjunctive>(rivals.scope(), paced);
    if (!isPlainMachine) engine().add<EnergyCheck>(resource.scope(), paced);
  }

  void postCircuit(const flat::Circuit& circuit) {
    listNarrow(circuit.successors);
    engine().add<CircuitPaths>(circuit.successors);
  }

  string tables_;
  Strength matching_;
  Strength globals_;
  bool presolves_;
  bool learns_;
  vector<Sum*> shortSums_;
};

}  // namespace mini
