// Everything that the extras offer, and the switches that choose among it.
#include "api/catalogue.h"

#include "extras/globals/globals.h"
#include "extras/learning/activity.h"
#include "extras/learning/referee.h"
#include "extras/observers/narrator.h"
#include "extras/orders/cacd.h"
#include "extras/orders/cost_order.h"
#include "extras/orders/failure_rate.h"
#include "extras/portfolio/part_solver.h"
#include "extras/portfolio/team.h"
#include "extras/presolve/passes.h"
#include "extras/propagators/cycle_cutter.h"
#include "extras/propagators/rules.h"
#include "extras/symmetry/breaking.h"

namespace mini {
namespace {

// A row here makes a new value of --var.
vector<NamedOrder> orders() {
  return {
      {"cacd", makeOrder<Cacd>},
      {"failures", makeOrder<FailureRate>},
      {"activity", makeOrder<ActivityOrder>},
      {"activity-dom", makeOrder<ActivityDom>},
      {"cost", makeOrder<CostOrder>},
  };
}

bool isOn(const Options& options, const char* name) { return options.get(name) == "on"; }

Strength strengthOf(const string& value, const char* strongest) {
  if (value == "auto") return Strength::Paced;
  return value == strongest ? Strength::Always : Strength::Never;
}

PostRule propagators(const Options& options) {
  FastTables tables = FastTables::Never;
  if (options.get("table") == "auto") tables = FastTables::Auto;
  if (options.get("table") == "ct") tables = FastTables::CompactTable;
  const Strength matching = strengthOf(options.get("alldiff"), "matching");
  const Strength globals = strengthOf(options.get("globals"), "full");
  const bool derives = isOn(options, "presolve");
  return [=](Poster& poster, const Primitive& p) {
    if (derives && postExtremum(poster, p)) return true;
    return postFastTable(poster, p, tables) || postStrongAllDifferent(poster, p, matching) ||
           postGlobal(poster, p, globals);
  };
}

void cutCycles(Context& context) {
  if (!CycleCutter::isNeededFor(context.engine)) return;
  CycleCutter& cutter = context.engine.add<CycleCutter>();
  if (!context.guide) context.guide = [&cutter] { return cutter.advice(); };
}

ArmSettings armSettingsFor(const Context& context, const Settings& core, const Options& options) {
  ArmSettings arms = {.findOrder = variableOrderNamed,
                      .oneOrder = core.variableOrder.has_value(),
                      .value = core.valueRule,
                      .saving = core.saving,
                      .lastConflict = core.lastConflict,
                      .restarts = core.restarts,
                      .strides = isOn(options, "strides"),
                      .lns = isOn(options, "lns"),
                      .annealing = isOn(options, "annealing"),
                      .cores = isOn(options, "cores"),
                      .lagrange = isOn(options, "lagrange"),
                      .probing = isOn(options, "probing")};
  if (isOn(options, "decompose") && options.goal != Goal::All)
    arms.makeSolver = partSolverFor(options, options.goal);
  if (context.enumerating && isOn(options, "presolve"))
    arms.makeScout = partSolverFor(options, Goal::Best);
  if (arms.oneOrder) arms.findOrder = [make = *core.variableOrder](string_view) { return make; };
  if (options.get("learn") != "auto") arms.learn = isOn(options, "learn");
  return arms;
}

// Null if the core can do all that the switches ask for.
unique_ptr<Strategy> strategy(Context& context, const Settings& core, const Options& options) {
  ArmSettings arms = armSettingsFor(context, core, options);
  const bool allChosen = arms.oneOrder && arms.value && arms.saving && arms.lastConflict &&
                         arms.restarts;
  const bool needsExtras = arms.learn != false || arms.strides || arms.lns || arms.annealing ||
                           arms.lagrange || arms.probing || arms.makeSolver;
  arms.equip = [inspect = core.inspector, cuts = isOn(options, "presolve")](Context& own) {
    inspect(own);
    if (Referee::isNeededFor(own.problem)) own.engine.add<Referee>(own.problem);
    if (cuts) cutCycles(own);
  };
  arms.equip(context);
  if (allChosen && !needsExtras) return nullptr;
  const bool observed = isObserved(options) || core.customSearch;
  if (options.threads > 1 && options.goal == Goal::Best && !observed &&
      arms.restarts != RestartPolicy::Off) {
    arms.threads = options.threads;
    context.threads = options.threads;
    const auto post = [&problem = context.problem, core](Engine& engine) {
      return Poster(problem, engine, core.tables).post(core.postRule);
    };
    return std::make_unique<Team>(context, arms, post);
  }
  return std::make_unique<Portfolio>(context, arms);
}

unique_ptr<Observer> observer(const Instance& instance, const Problem& problem,
                              const Engine& engine, const Options& options) {
  return std::make_unique<Narrator>(instance, problem, engine, options.trace, options.tree);
}

}  // namespace

const Catalogue& catalogue() {
  static const Catalogue kAll = {
      .isClassic = false,
      .dialect = {globals::forms()},
      .miniTrack = Dialect{globals::forms(), globals::refuseBeyondMiniTrack},
      .orders = orders(),
      .presolve = presolve,
      .canonicalise = canonicalise,
      .width = widthOf,
      .propagators = propagators,
      .strategy = strategy,
      .observer = observer};
  return kAll;
}

}  // namespace mini
