#include "extras/tree_search/tree_search.h"

#include "extras/tree_search/searcher.h"

namespace mini {
namespace {

using enum ValueRule;
using enum Saving;

struct NamedRecipe {
  const char* name;
  Recipe recipe;
};

// The first of each is the one that runs without restarts.
constexpr NamedRecipe kForSatisfaction[] = {
    {"tree-activity", {.learn = true, .variable = "activity", .saving = Phase, .eager = true}},
    {"tree-wdeg", {.variable = "wdeg", .value = Random, .lastConflict = 1}},
    {"tree-activity-dom",
     {.learn = true, .variable = "activity-dom", .value = Random, .saving = Phase}},
};
constexpr NamedRecipe kForOptimisation[] = {
    {"tree-near-best", kNearBest},
    {"tree-hopeful",
     {.learn = true, .variable = "activity", .value = Cost, .saving = Hopeful, .splits = true}},
    {"tree-activity-dom",
     {.learn = true, .variable = "activity-dom", .value = Cost, .saving = Best}},
};

class TreeSearch : public Arm {
 public:
  TreeSearch(Workspace& workspace, const Recipe& recipe)
      : context_(workspace.context()), searcher_(workspace, recipe, [this] { return aim(); }),
        policy_(workspace.settings().restarts.value_or(recipe.learn ? RestartPolicy::Luby
                                                                    : RestartPolicy::Geometric)),
        takesStrides_(workspace.isOn("strides")) {}

  void step() override {
    const Mac::Outcome outcome = searcher_.run(cutoffOf(policy_, runs_, context_));
    if (searcher_.isPaused()) return;
    if (outcome == Mac::Outcome::Stopped) ++runs_;
    const bool isSolved = outcome == Mac::Outcome::Solution;
    if (isSolved && takesStrides_) stride_ = std::min(2 * stride_ + 1, kMaxMagnitude);
    else stride_ /= kRetreat;
  }

 private:
  static constexpr Value kRetreat = 4;

  optional<Atom> aim() {
    const Engine& engine = context_.engine;
    if (stride_ <= 1 || engine.level() > 0) return nullopt;
    const Atom better = engine.atMost(context_.problem.cost, context_.incumbent.cost() - stride_);
    if (engine.isOpen(better)) return better;
    stride_ /= kRetreat;
    return aim();
  }

  Context& context_;
  Searcher searcher_;
  RestartPolicy policy_;
  bool takesStrides_;
  uint64_t runs_ = 0;  // that have reached their cutoff
  Value stride_ = 0;
};

}  // namespace

// Switches may make several recipes the same, and then one is enough.
vector<ArmPlan> treeSearches(const Workspace& workspace) {
  const auto& offered = workspace.problem().hasCost() ? kForOptimisation : kForSatisfaction;
  const string learn = workspace.options().get("learn");
  vector<Recipe> taken;
  vector<ArmPlan> plans;
  for (const NamedRecipe& named : offered) {
    const Recipe& recipe = named.recipe;
    const Recipe actual = recipe.overriddenBy(workspace.settings());
    if (learn == (recipe.learn ? "off" : "on") || ranges::count(taken, actual) > 0) continue;
    taken.push_back(actual);
    const auto make = [recipe](Workspace& own) {
      return std::make_unique<TreeSearch>(own, recipe);
    };
    plans.push_back({named.name, ArmPlan::Role::Search, make});
  }
  return plans;
}

}  // namespace mini
