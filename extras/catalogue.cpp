// Everything that the extras offer, and the switches that choose among it.
#include "api/catalogue.h"

#include "extras/decomposition/decomposer.h"
#include "extras/globals/globals.h"
#include "extras/lectures/lecture_poster.h"
#include "extras/lectures/lectures.h"
#include "extras/lectures/orders.h"
#include "extras/local_search/local_search.h"
#include "extras/observers/narrator.h"
#include "extras/orders/activity.h"
#include "extras/orders/cacd.h"
#include "extras/orders/cost_order.h"
#include "extras/orders/failure_rate.h"
#include "extras/orders/fast_orders.h"
#include "extras/portfolio/team.h"
#include "extras/presolve/passes.h"
#include "extras/propagators/cycle_cutter.h"
#include "extras/relaxation/relaxed_search.h"
#include "extras/symmetry/symmetry.h"
#include "extras/tree_search/tree_search.h"

namespace mini {
namespace {

// A row here adds a technique to the portfolio.
constexpr Technique kTechniques[] = {
    treeSearches,      // extras/tree_search/
    symmetryBreaking,  // extras/symmetry/
    localSearches,     // extras/local_search/
    relaxedSearches,   // extras/relaxation/
    decomposition,     // extras/decomposition/
};

// A row here makes a new value of --var.
vector<NamedOrder> orders() {
  return {
      {"wdeg", makeOrder<FastDomWdeg>},
      {"dom", makeOrder<FastDom>},
      {"lex", makeOrder<FastLex>},
      {"cacd", makeOrder<Cacd>},
      {"failures", makeOrder<FailureRate>},
      {"activity", makeOrder<ActivityOrder>},
      {"activity-dom", makeOrder<ActivityDom>},
      {"cost", makeOrder<CostOrder>},
      {"deg", makeOrder<Deg>},
      {"dom-deg", makeOrder<DomDeg>},
      {"random", makeOrder<RandomOrder>},
  };
}

bool isOn(const Options& options, const char* name) { return options.get(name) == "on"; }

vector<Index> postFast(const Problem& problem, Engine& engine, TableAlgorithm tables,
                       const Options& options) {
  if (onlyChecks(options)) return Poster(problem, engine).postAll();
  LecturePoster poster(problem, engine, tables, options);
  vector<Index> hints = poster.postAll();
  poster.sweepChains();
  return hints;
}

void cutCycles(Context& context) {
  if (!CycleCutter::isNeededFor(context.engine)) return;
  CycleCutter& cutter = context.engine.attachment<CycleCutter>();
  if (!context.guide) context.guide = [&cutter] { return cutter.advice(); };
}

// Null if the core can do all that the switches ask for.
unique_ptr<Strategy> strategy(Context& context, const Settings& settings, const Options& options) {
  const Equipment equip = [&](Context& own) {
    settings.inspector(own);
    if (isOn(options, "presolve")) cutCycles(own);
  };
  equip(context);
  if (options.goal == Goal::Propagate) return nullptr;
  if (auto lecture = lectures::strategyFor(context, settings, options)) return lecture;
  Workspace workspace(context, settings, options);
  if (settings.restarts == RestartPolicy::Off) {
    Portfolio(workspace, symmetryBreaking(workspace)).prepare();
    if (!isOn(options, "learn")) return nullptr;
  } else if (settings.leavesNoChoice() && options.get("learn") == "off") {
    if (planArms(workspace).size() == 1 && !isOn(options, "strides")) return nullptr;
  }
  const bool canShare = options.goal == Goal::Best && !isObserved(options) &&
                        options.nodeLimit == UINT64_MAX && !settings.customSearch &&
                        settings.restarts != RestartPolicy::Off;
  if (canShare) context.threads = options.threads;
  return std::make_unique<Team>(context, Charter{settings, options, planArms, equip});
}

unique_ptr<Observer> observer(const Instance& instance, const Problem& problem, Engine& engine,
                              const Options& options) {
  return std::make_unique<Narrator>(instance, problem, engine, options.trace, options.tree);
}

}  // namespace

// Arms change only at restarts, so without those there is only the first tree search.
vector<ArmPlan> planArms(const Workspace& workspace) {
  if (workspace.settings().restarts == RestartPolicy::Off) return {treeSearches(workspace).front()};
  vector<ArmPlan> plans;
  for (const Technique technique : kTechniques)
    ranges::copy(technique(workspace), std::back_inserter(plans));
  return plans;
}

const Catalogue& catalogue() {
  static const Catalogue kAll = {
      .isClassic = false,
      .dialect = {globals::forms()},
      .miniTrack = Dialect{globals::forms(), globals::refuseBeyondMiniTrack},
      .orders = orders(),
      .checks = lectures::checksFor,
      .presolve = presolve,
      .isStated = [](const Primitive& p) { return !hasRole(p, Role::Implied); },
      .width = widthOf,
      .post = postFast,
      .strategy = strategy,
      .propagate = lectures::propagate,
      .observer = observer};
  return kAll;
}

}  // namespace mini
