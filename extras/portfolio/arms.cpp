#include "extras/portfolio/arms.h"

#include "extras/local_search/annealing.h"
#include "extras/local_search/tabu.h"
#include "extras/local_search/weighting.h"
#include "extras/portfolio/cores.h"
#include "extras/portfolio/lns.h"
#include "extras/portfolio/prober.h"
#include "extras/portfolio/relaxed_search.h"
#include "extras/portfolio/scheduler.h"
#include "extras/portfolio/scout.h"
#include "extras/portfolio/tree_search.h"
#include "extras/portfolio/walker.h"

namespace mini {
namespace {

using Aim = ArmPlan::Aim;
using Kind = ArmPlan::Kind;
using enum ValueRule;
using enum Saving;

constexpr size_t kFewestInputs = 3;  // for a neighbourhood to mean anything

constexpr int kMostHands = 4;

constexpr Recipe kSteady = {.variable = "cacd", .saving = Phase, .lastConflict = 2};
constexpr Recipe kFailing = {
    .variable = "failures", .value = Random, .saving = Phase, .lastConflict = 2};
constexpr Recipe kForgetful = {.variable = "wdeg", .value = Random, .lastConflict = 1};
constexpr Recipe kLearning = {
    .learn = true, .variable = "activity", .saving = Phase, .eager = true};
constexpr Recipe kLearningDom = {
    .learn = true, .variable = "activity-dom", .value = Random, .saving = Phase};

constexpr ArmPlan kSatisfactionArms[] = {
    {.recipe = kSteady},
    {.recipe = kLearning},
    {.recipe = kFailing},
    {.recipe = kLearningDom},
    {.recipe = kForgetful},
    {.kind = Kind::Lagrange, .recipe = kSteady},
    {.kind = Kind::Weighting, .recipe = kSteady, .aim = Aim::Solutions},
    {.kind = Kind::Decompose, .recipe = kSteady},
    {.kind = Kind::Schedule, .recipe = kSteady, .aim = Aim::Solutions, .startsFirst = true},
    {.kind = Kind::Scout, .recipe = kSteady},
};

constexpr Recipe kNearBest = {.variable = "cacd", .value = Cost, .saving = Best, .lastConflict = 1};
constexpr Recipe kCheap = {.variable = "cacd", .value = Cost, .lastConflict = 1};
constexpr Recipe kGreedy = {.variable = "cost", .value = Cost, .lastConflict = 2};
constexpr Recipe kLearningNearBest = {
    .learn = true, .variable = "activity", .value = Cost, .saving = Best};

constexpr Recipe kLearningHopeful = {
    .learn = true, .variable = "activity", .value = Cost, .saving = Hopeful, .splits = true};
constexpr Recipe kLearningCheap = {
    .learn = true, .variable = "activity", .value = Cost, .splits = true};

constexpr Recipe kLearningFlagsFirst = {
    .learn = true, .variable = "activity-dom", .value = Cost, .saving = Best};

constexpr ArmPlan kOptimisationArms[] = {
    {.recipe = kNearBest},
    {.kind = Kind::Annealing, .recipe = kNearBest, .aim = Aim::Solutions},
    {.recipe = kLearningHopeful},
    {.recipe = kGreedy},
    {.kind = Kind::Lns, .recipe = kCheap, .aim = Aim::Solutions},
    {.kind = Kind::Lns, .recipe = kGreedy, .aim = Aim::Solutions},
    {.kind = Kind::Cores, .recipe = kLearningNearBest},
    {.kind = Kind::Lagrange, .recipe = kCheap},
    {.kind = Kind::Weighting, .recipe = kNearBest, .aim = Aim::Solutions},
    {.recipe = kLearningCheap},
    {.recipe = kLearningFlagsFirst},
    {.kind = Kind::Tabu, .recipe = kNearBest, .aim = Aim::Solutions},
    {.kind = Kind::Decompose, .recipe = kNearBest},
    {.kind = Kind::Probe, .recipe = kCheap, .aim = Aim::Pruning},
    {.kind = Kind::Schedule, .recipe = kCheap, .aim = Aim::Solutions, .startsFirst = true},
};

bool isWanted(const ArmPlan& plan, const Context& context, const ArmSettings& settings) {
  const Problem& problem = context.problem;
  switch (plan.kind) {
    case Kind::Tree: return settings.learn.value_or(plan.recipe.learn) == plan.recipe.learn;
    case Kind::Weighting: return settings.annealing && !context.enumerating;
    case Kind::Tabu:
    case Kind::Annealing: return settings.annealing && !problem.objective.empty();
    case Kind::Decompose: return settings.makeSolver != nullptr;
    case Kind::Scout: return settings.makeScout != nullptr;
    case Kind::Schedule:
      return settings.lns && !context.enumerating && startsOf(problem).size() >= kFewestInputs;
    case Kind::Probe: return settings.probing && !context.enumerating;
    case Kind::Lns: return settings.lns;
    case Kind::Cores:
      return settings.cores && settings.learn != false && problem.objective.size() > 1;
    default: return settings.lagrange && !context.enumerating;
  }
}

Recipe overridden(const Recipe& recipe, const ArmSettings& settings) {
  return {
      .learn = recipe.learn && settings.learn != false,
      .variable = settings.oneOrder ? "" : recipe.variable,
      .value = settings.value.value_or(recipe.value),
      .saving = settings.saving.value_or(recipe.saving),
      .lastConflict = settings.lastConflict.value_or(recipe.lastConflict),
      .eager = recipe.eager && !settings.restarts,
      .splits = recipe.splits && settings.learn != false && !settings.value && !settings.saving};
}

// A complete search comes first. If there is none, that is the one given.
void putTreeFirst(vector<ArmPlan>& plans, const ArmPlan& spare) {
  const auto tree = ranges::find(plans, Kind::Tree, &ArmPlan::kind);
  if (tree == plans.end()) plans.insert(plans.begin(), spare);
  else std::rotate(plans.begin(), tree, tree + 1);
}

// Dealt in this order, each thread gets some arms of each kind, and can shift its work to the kind
// that pays. The arms for optimisation are listed so already.
void sortByKind(vector<ArmPlan>& plans) {
  const auto kindOf = [](const ArmPlan& plan) { return pair(plan.kind, plan.recipe.learn); };
  ranges::stable_sort(plans, {}, kindOf);
}

// The arms are dealt like cards. Threads beyond the hands repeat a hand with another seed.
vector<ArmPlan> handOf(const vector<ArmPlan>& plans, int thread, int threads) {
  const int hands = std::min(threads, kMostHands);
  vector<ArmPlan> hand;
  for (int i = thread % hands; i < ssize(plans); i += hands) hand.push_back(plans[i]);
  putTreeFirst(hand, plans.front());
  return hand;
}

template <class Method> unique_ptr<Arm> makeWalker(Toolbox& toolbox, const Recipe& recipe) {
  auto walk = std::make_unique<Method>(toolbox.context(), toolbox.definitions());
  return std::make_unique<Walker>(toolbox, recipe, std::move(walk));
}

}  // namespace

vector<ArmPlan> planArms(const Context& context, const ArmSettings& settings, int thread) {
  span<const ArmPlan> offered = kSatisfactionArms;
  if (context.problem.hasCost()) offered = kOptimisationArms;
  vector<ArmPlan> plans;
  for (ArmPlan plan : offered) {
    if (!isWanted(plan, context, settings)) continue;
    plan.recipe = overridden(plan.recipe, settings);
    if (plan.kind == Kind::Lagrange) {
      // Without a sum to bound, it proves at once or seldom at all.
      if (context.problem.objective.empty()) plan.aim = Aim::Pruning;
      plan.setUp = real(workToRelax(context.problem));
    }
    if (plan.kind == Kind::Decompose) plan.startsFirst = context.enumerating;
    plans.push_back(plan);
  }
  putTreeFirst(plans, offered.front());
  if (settings.restarts == RestartPolicy::Off) plans.resize(1);  // arms change only at restarts
  if (settings.threads > 1 && !context.problem.hasCost()) sortByKind(plans);
  return handOf(plans, thread, settings.threads);
}

unique_ptr<Arm> makeArm(const ArmPlan& plan, Toolbox& toolbox, const ArmSettings& settings) {
  const Recipe& recipe = plan.recipe;
  const auto hasInputs = [&] { return toolbox.definitions().inputs().size() >= kFewestInputs; };
  if (plan.kind == Kind::Annealing && hasInputs()) return makeWalker<Annealing>(toolbox, recipe);
  if (plan.kind == Kind::Tabu && hasInputs()) return makeWalker<Tabu>(toolbox, recipe);
  if (plan.kind == Kind::Weighting && hasInputs()) return makeWalker<Weighting>(toolbox, recipe);
  if (plan.kind == Kind::Decompose)
    return std::make_unique<Decomposer>(toolbox, recipe, settings.makeSolver);
  if (plan.kind == Kind::Lns && hasInputs()) return std::make_unique<Lns>(toolbox, recipe);
  if (plan.kind == Kind::Schedule) return std::make_unique<Scheduler>(toolbox, recipe);
  if (plan.kind == Kind::Scout) return std::make_unique<Scout>(toolbox, recipe, settings.makeScout);
  if (plan.kind == Kind::Probe) return std::make_unique<Prober>(toolbox, recipe);
  if (plan.kind == Kind::Cores) return std::make_unique<Cores>(toolbox, recipe);
  if (plan.kind == Kind::Lagrange) return std::make_unique<RelaxedSearch>(toolbox, recipe);
  const RestartPolicy usual = recipe.learn ? RestartPolicy::Luby : RestartPolicy::Geometric;
  return std::make_unique<TreeSearch>(toolbox, recipe, settings.restarts.value_or(usual),
                                      settings.strides);
}

}  // namespace mini
