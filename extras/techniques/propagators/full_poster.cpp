// Where other propagators replace or join the classic ones. With the classic switches none does,
// and the classic ones only gain their reasons.
#include "extras/techniques/propagators/full_poster.h"

#include "extras/globals/propagators/boxes.h"
#include "extras/globals/propagators/circuit_paths.h"
#include "extras/globals/propagators/disjunctive.h"
#include "extras/globals/propagators/distinct_lists.h"
#include "extras/globals/propagators/energy_check.h"
#include "extras/globals/propagators/extremum.h"
#include "extras/globals/propagators/time_table.h"
#include "extras/techniques/learning/explained.h"
#include "extras/techniques/learning/explained_sum.h"
#include "extras/techniques/learning/referee.h"
#include "extras/techniques/propagators/ac2001.h"
#include "extras/techniques/propagators/ac3.h"
#include "extras/techniques/propagators/ac3bit.h"
#include "extras/techniques/propagators/all_different_lazy.h"
#include "extras/techniques/propagators/all_different_matching.h"
#include "extras/techniques/propagators/compact_table.h"
#include "extras/techniques/propagators/cycle_cutter.h"
#include "extras/techniques/propagators/str1.h"
#include "propagators/ac3rm.h"
#include "propagators/str2.h"

namespace mini {
namespace {

constexpr Index kMostEvaluations = 50'000'000;  // of formulas, for all matrices together
constexpr double kLargestMatrix = 3e7;          // in bits
constexpr double kLargestSupportSets = 1e8;
constexpr size_t kLongChain = 50;

// An allDifferent over more variables is only checked as they are fixed.
constexpr Value kLongestOnNarrow = 2000;
constexpr Value kLongestOnWide = 500;

enum class Strength : std::uint8_t { Never, Always, Paced };  // when the costly filters run

Strength strengthOf(const string& value, const char* strongest) {
  if (value == "auto") return Strength::Paced;
  return value == strongest ? Strength::Always : Strength::Never;
}

TableAlgorithm classicAlgorithmFor(const string& name) {
  if (name == "classic") return TableAlgorithm::Classic;
  return name == "ac3rm" ? TableAlgorithm::Ac3rm : TableAlgorithm::Str2;
}

class FullPoster : public Poster {
 public:
  FullPoster(Context& context, const Options& options)
      : Poster(context.problem, context.engine, classicAlgorithmFor(options.get("table"))),
        context_(context), problem_(context.problem), learning_(context.learning),
        tables_(options.get("table")), matching_(strengthOf(options.get("alldiff"), "matching")),
        globals_(strengthOf(options.get("globals"), "full")),
        presolves_(options.get("presolve") == "on"), learns_(options.get("learn") != "off") {}

  // Holes matter only in a domain that is listed, which is known once all else has been posted.
  void postProblem() {
    vector<bool> needsList(problem_.variables());
    for (const FullPrimitive& p : problem_.primitives)
      if (p.as<flat::Extension>() != nullptr || p.as<flat::Custom>() != nullptr)
        for (const Var x : p.scope()) needsList[x] = true;
    addVariables(needsList);
    for (Var x = narrow(problem_.duals.lo); x <= problem_.duals.hi; ++x) engine().list(x);
    for (const FullPrimitive& p : problem_.primitives)
      if (!onlyCarriesHoles(p)) postPrimitive(p);
    const auto isListed = [&](Var x) { return engine().domain(x).listed(); };
    for (const FullPrimitive& p : problem_.primitives)
      if (onlyCarriesHoles(p) && any_of(p.scope(), isListed)) postPrimitive(p);
    engine().setOrigin(kNoOrigin);
    if (!presolves_) return;
    sweepChains();
    cutCycles();
  }

 private:
  using Poster::post;

  static bool onlyCarriesHoles(const FullPrimitive& p) {
    return p.as<flat::Intension>() != nullptr && hasRole(p, Role::Implied);
  }

  void postPrimitive(const FullPrimitive& p) {
    engine().work().poll();
    engine().setOrigin(p.origin);
    if (hasRole(p, Role::Unposted) || engine().refuted()) return;
    match(
        p,
        [&](const flat::Extremum& c) {
          if (presolves_) engine().add<Extremum>(c.scope(), c.op == Op::Max);
        },
        [&](const flat::Custom& c) { postCustom(c); },
        [&](const flat::Cumulative& c) { postCumulative(c, hasRole(p, Role::Implied)); },
        [&](const flat::NoOverlap& c) { engine().add<Boxes>(c); },
        [&](const flat::Circuit& c) {
          listNarrow(c.successors);
          engine().add<CircuitPaths>(c.successors);
        },
        [&](const flat::DistinctLists& c) {
          listNarrow(c.scope());
          engine().add<DistinctLists>(c);
        },
        [&](const auto& classic) { post(classic); });
  }

  void addClause(vector<Atom> atoms) override {
    if (learns_ || presolves_) learning_.clauses.add(atoms, {}, engine().origin());
    else Poster::addClause(std::move(atoms));
  }

  void post(const flat::Linear& sum) override {
    if (sum.op == Op::Eq && postAsDifference(sum.terms, sum.constant)) return;
    if (sum.op != Op::Ne || sum.terms.empty()) return Poster::post(sum);
    listNarrow(sum.scope());
    engine().add<Explained<NotEqual>>(sum);
  }

  void addSum(const vector<Term>& terms, Value limit) override {
    Sum& sum = learns_ ? engine().add<ExplainedSum>(learning_.reasons, terms, limit)
                       : engine().add<Sum>(terms, limit);
    if (terms.size() <= 3) shortSums_.push_back(&sum);
    noteSource(sum);
  }

  // False unless the equation is x - y - z = constant, or its negation.
  bool postAsDifference(vector<Term> terms, Value constant) {
    const auto countOf = [&](Value coeff) { return ranges::count(terms, coeff, &Term::coeff); };
    if (terms.size() != 3 || countOf(1) + countOf(-1) != 3) return false;
    if (countOf(1) == 2) return postAsDifference(mapped(terms, &Term::negated), -constant);
    if (countOf(1) != 1) return false;
    ranges::stable_sort(terms, std::greater(), &Term::coeff);
    vector<Var> xyz = mapped(terms, &Term::var);
    if (problem_.spanOf(xyz[1]) > problem_.spanOf(xyz[2]))
      std::swap(xyz[1], xyz[2]);  // only z may be large
    return postDifference(xyz, constant, false);
  }

  // False if the domains do not suit it, or the switches.
  bool postDifference(const vector<Var>& xyz, Value offset, bool absolute) {
    const Value width = std::max(problem_.spanOf(xyz[0]), problem_.spanOf(xyz[1]));
    if ((tables_ != "auto" && !presolves_) || width <= 2 || width > Difference<DoubleWord>::kWidth)
      return false;
    if (problem_.spanOf(xyz[2]) > kWideDomain || countDistinct(xyz) < 3) return false;
    listNarrow(xyz);
    if (width <= Difference<Word>::kWidth)
      engine().add<Explained<Difference<Word>>>(xyz, offset, absolute);
    else engine().add<Explained<Difference<DoubleWord>>>(xyz, offset, absolute);
    return true;
  }

  void post(const flat::Arithmetic& function) override {
    const bool isDistance = function.op == Op::Dist && engine().domain(function.result).min >= 0;
    if (!isDistance || !postDifference(function.scope(), 0, true))
      noteSource(engine().add<Arithmetic>(function));
  }

  void addElement(const flat::Element& element) override {
    noteSource(engine().add<Explained<Element>>(element));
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
    addExplained<CompactTable>(scope, cache().get<SupportSets>(extension, make));
  }

  void addTable(const vector<Var>& scope, const shared_ptr<Tuples>& tuples) override {
    if (tables_ == "ac3") addExplained<Ac3<TablePropagator>>(scope, tuples);
    else if (tables_ == "ac2001") addExplained<Ac2001<TablePropagator>>(scope, tuples);
    else if (tables_ == "str1") addExplained<Str1>(scope, tuples);
    else if (suitsAc3rm(scope)) addExplained<Ac3rm<TablePropagator>>(scope, tuples);
    else addExplained<Str2>(scope, tuples);
  }

  template <class Algorithm> void addExplained(const auto&... table) {
    learning_.reasons.markCostly(engine().add<ExplainedTable<Algorithm>>(tableReasons_, table...));
  }

  // When the matrices have taken their time, AC3rm evaluates the formula on demand.
  void post(const flat::Intension& intension) override {
    for (const Var x : intension.vars) engine().list(x);
    if (tables_ == "ac3") engine().add<Ac3<IntensionPropagator>>(intension);
    else if (tables_ == "ac2001") engine().add<Ac2001<IntensionPropagator>>(intension);
    else if (tables_ != "auto" || intension.vars.size() != 2) Poster::post(intension);
    else if (const auto matrix = matrixOf(intension)) engine().add<Ac3bit>(intension.vars, matrix);
    else engine().add<Ac3rm<IntensionPropagator>>(intension);
  }

  shared_ptr<SupportMatrix> matrixOf(const flat::Intension& pair) {
    const Domain& x = engine().domain(pair.vars[0]);
    const Domain& y = engine().domain(pair.vars[1]);
    shared_ptr<SupportMatrix>& matrix =
        matrices_[{pair.formula.get(), indexingOf(x), indexingOf(y)}];
    if (matrix || pairs_ >= kMostEvaluations) return matrix;
    pairs_ += x.capacity * y.capacity;
    matrix = std::make_shared<SupportMatrix>(*pair.formula, x, y);
    return matrix;
  }

  void post(const flat::AllDifferent& allDifferent) override {
    vector<Var> vars = allDifferent.vars;
    if (!isFeasible(allDifferent)) return addClause({});
    const IntSet values = problem_.valuesOf(vars);
    const bool isWide = values.hull().size() > kWideDomain;
    const bool paced = matching_ == Strength::Paced;
    if (paced && ssize(vars) > (isWide ? kLongestOnWide : kLongestOnNarrow)) return postLazy(vars);
    listNarrow(vars);
    if (paced && presolves_ && !isWide) vars = withoutFixed(vars);
    if (vars.size() < 2) return;
    engine().add<Explained<AllDifferentValue>>(vars);
    if (matching_ == Strength::Never || vars.size() < 3 || isWide) return;
    auto& matching = engine().add<AllDifferentMatching>(vars, values.hull(), paced);
    const bool isPermutation = values.size() == ssize(allDifferent.vars);
    if (isPermutation && presolves_) matching.keepRareWhile(context_.prefersClauses);
  }

  // Of variables that must all differ. The others lose the values of the fixed ones.
  vector<Var> withoutFixed(vector<Var> vars) {
    for (const Var x : vector(vars)) {
      if (!engine().domain(x).fixed()) continue;
      vars.erase(ranges::find(vars, x));
      for (const Var y : vars) addClause({!engine().equals(y, engine().domain(x).min)});
    }
    return vars;
  }

  void postLazy(const vector<Var>& vars) {
    engine().add<Explained<AllDifferentLazy>>(vars);
    for (Value i = 0; i < ssize(vars); ++i)
      context_.hints[vars[i]] = i % engine().domain(vars[i]).capacity;
  }

  // On a machine, the order of each pair does a time-table's work.
  void postCumulative(const flat::Cumulative& resource, bool hasOrderedPairs) {
    const bool isPlainMachine = isMachine(problem_, resource);
    if (!isPlainMachine || !hasOrderedPairs)
      engine().add<TimeTable>(learning_.history, resource.scope());
    if (globals_ == Strength::Never) return;
    const bool paced = globals_ == Strength::Paced;
    flat::Cumulative rivals = resource;  // the tasks that may take more than half of the capacity
    std::erase_if(rivals.tasks, [&](flat::Task task) {
      return problem_.domains[task.height].max() <= problem_.domains[resource.limit].max() / 2;
    });
    if (rivals.tasks.size() > 1)
      engine().add<Disjunctive>(learning_.history, rivals.scope(), paced);
    if (!isPlainMachine) engine().add<EnergyCheck>(learning_.history, resource.scope(), paced);
  }

  void postCustom(const flat::Custom& custom) {
    if (!referee_) {
      referee_ = std::make_shared<Referee>(engine(), problem_);
      learning_.reasons.setOverride(std::bind_front(&Referee::speakFor, referee_));
    }
    const int first = engine().propagators();
    listNarrow(custom.vars);
    custom.constraint->post(engine(), custom.vars);
    referee_->oversee(custom, first);
  }

  // In the order of the queue, the upper bounds of a chain x < y < z ... would move back one link
  // for each pass over it. One sweep each way settles it.
  void sweepChains() {
    for (int sweep = 0; sweep < 2 && shortSums_.size() >= kLongChain; ++sweep) {
      for (Sum* sum : shortSums_)
        if (!all_of(sum->slots(), std::bind_front(&Sum::notify, sum)) || !sum->propagate()) return;
      ranges::reverse(shortSums_);
    }
  }

  void noteSource(const auto& propagator) {
    sources_.resize(engine().propagators());
    sources_.back() = &propagator;
  }

  void cutCycles() {
    if (!CycleCutter::isNeededFor(engine())) return;
    const auto cutter = std::make_shared<CycleCutter>(learning_.reasons, std::move(sources_));
    context_.cycleCutter = cutter;
    if (!context_.guide) context_.guide = std::bind_front(&CycleCutter::advice, cutter);
  }

  Context& context_;
  const FullProblem& problem_;
  Learning& learning_;
  string tables_;
  Strength matching_;
  Strength globals_;
  bool presolves_;
  bool learns_;
  shared_ptr<TableReasons> tableReasons_ = std::make_shared<TableReasons>(learning_.reasons);
  shared_ptr<Referee> referee_;
  vector<Sum*> shortSums_;
  vector<LinearSource> sources_;  // by propagator
  std::map<std::tuple<const Expr*, Indexing, Indexing>, shared_ptr<SupportMatrix>> matrices_;
  Index pairs_ = 0;  // in those
};

}  // namespace

void post(Context& context, const Options& options) { FullPoster(context, options).postProblem(); }

}  // namespace mini
