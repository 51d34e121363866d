#include "extras/strategies/arms.h"

#include "extras/strategies/annealing.h"
#include "extras/strategies/cores.h"
#include "extras/strategies/lns.h"
#include "extras/strategies/relaxed_search.h"
#include "extras/strategies/tree_search.h"
#include "extras/strategies/weighting.h"

namespace mini {
namespace {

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
    {.kind = Kind::Lagrange, .share = 0.5, .recipe = kSteady},
    {.kind = Kind::Weighting, .share = 0.8, .recipe = kSteady},
};

constexpr Recipe kNearBest = {.variable = "cacd", .value = Cost, .saving = Best, .lastConflict = 1};
constexpr Recipe kCheap = {.variable = "cacd", .value = Cost, .lastConflict = 1};
constexpr Recipe kGreedy = {.variable = "cost", .value = Cost, .lastConflict = 2};
constexpr Recipe kLearningNearBest = {
    .learn = true, .variable = "activity", .value = Cost, .saving = Best};

constexpr Recipe kLearningHopeful = {
    .learn = true, .variable = "activity", .value = Cost, .saving = Hopeful};
constexpr Recipe kLearningCheap = {.learn = true, .variable = "activity", .value = Cost};

constexpr ArmPlan kOptimisationArms[] = {
    {.share = 1.5, .recipe = kNearBest},
    {.kind = Kind::Annealing, .share = 2, .recipe = kNearBest},
    {.recipe = kLearningHopeful},
    {.recipe = kGreedy},
    {.kind = Kind::Lns, .recipe = kCheap},
    {.kind = Kind::Lns, .recipe = kGreedy},
    {.kind = Kind::Cores, .share = 1.5, .recipe = kLearningNearBest},
    {.kind = Kind::Lagrange, .recipe = kCheap},
    {.kind = Kind::Weighting, .recipe = kNearBest},
    {.share = 1.5, .recipe = kLearningCheap},
};

bool isWanted(const ArmPlan& plan, const Context& context, const ArmSettings& settings) {
  const Problem& problem = context.problem;
  const bool measurable = problem.hasCost() ? !problem.objective.empty() : !context.enumerating;
  switch (plan.kind) {
    case Kind::Tree: return settings.learn.value_or(plan.recipe.learn) == plan.recipe.learn;
    case Kind::Weighting:
    case Kind::Annealing: return settings.annealing && measurable;
    case Kind::Lns: return settings.lns;
    case Kind::Cores:
      return settings.cores && settings.learn != false && problem.objective.size() > 1;
    default: return settings.lagrange && !context.enumerating;
  }
}

Recipe overridden(const Recipe& recipe, const ArmSettings& settings) {
  return {.learn = recipe.learn && settings.learn != false,
          .variable = settings.oneOrder ? "" : recipe.variable,
          .value = settings.value.value_or(recipe.value),
          .saving = settings.saving.value_or(recipe.saving),
          .lastConflict = settings.lastConflict.value_or(recipe.lastConflict),
          .eager = recipe.eager && !settings.restarts};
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

}  // namespace

vector<ArmPlan> planArms(const Context& context, const ArmSettings& settings, int thread) {
  span<const ArmPlan> offered = kSatisfactionArms;
  if (context.problem.hasCost()) offered = kOptimisationArms;
  vector<ArmPlan> plans;
  for (ArmPlan plan : offered) {
    if (!isWanted(plan, context, settings)) continue;
    plan.recipe = overridden(plan.recipe, settings);
    if (plan.kind == Kind::Lagrange) plan.setUp = real(workToRelax(context.problem));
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
  if (plan.kind == Kind::Annealing && hasInputs())
    return std::make_unique<Annealing>(toolbox, recipe);
  if (plan.kind == Kind::Weighting && hasInputs())
    return std::make_unique<Weighting>(toolbox, recipe);
  if (plan.kind == Kind::Lns && hasInputs()) return std::make_unique<Lns>(toolbox, recipe);
  if (plan.kind == Kind::Cores) return std::make_unique<Cores>(toolbox, recipe);
  if (plan.kind == Kind::Lagrange) return std::make_unique<RelaxedSearch>(toolbox, recipe);
  const RestartPolicy usual = recipe.learn ? RestartPolicy::Luby : RestartPolicy::Geometric;
  return std::make_unique<TreeSearch>(toolbox, recipe, settings.restarts.value_or(usual),
                                      settings.strides);
}

}  // namespace mini
