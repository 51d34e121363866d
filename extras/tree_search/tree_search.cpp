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
    {"tree-activity-dom",
     {.learn = true, .variable = "activity-dom", .value = Random, .saving = Phase}},
    {"tree-cacd", {.variable = "cacd", .saving = Phase, .lastConflict = 2}},
    {"tree-cacd-learning", {.learn = true, .variable = "cacd", .saving = Phase, .lastConflict = 1}},
};
constexpr NamedRecipe kForOptimisation[] = {
    {"tree-near-best", kNearBest},
    {"tree-hopeful",
     {.learn = true, .variable = "activity", .value = Cost, .saving = Hopeful, .splits = true}},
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

// Every other run first decides that the cost is near its lower bound. A refutation raises that
// bound for all, and the clauses stay true, since they name the decision. A run that gets neither
// that nor a solution makes the next one aim higher, up to the middle of the costs that are left.
class SearchFromBelow : public Arm {
 public:
  explicit SearchFromBelow(Workspace& workspace)
      : context_(workspace.context()), searcher_(workspace, kFromBelow, [this] { return aim(); }) {}

  void step() override {
    const uint64_t round = runs_ / kShares.size();
    const Mac::Outcome outcome = searcher_.run(cutoffOf(RestartPolicy::Luby, round, context_));
    if (!searcher_.isPaused() && outcome == Mac::Outcome::Stopped) ++runs_;
  }

 private:
  static constexpr Recipe kFromBelow = {
      .learn = true, .variable = "activity-dom", .value = Cost, .saving = Phase};
  static constexpr std::array kShares = {0.0, 0.125, 0.25, 0.5};

  optional<Atom> aim() const {
    const Domain& cost = context_.engine.domain(context_.problem.cost);
    if (context_.engine.level() > 0 || cost.fixed() || runs_ % 2 == 0) return nullopt;
    const double reach = kShares[runs_ / 2 % kShares.size()] * real(cost.hi - cost.lo);
    return Atom{context_.problem.cost, Rel::Le, cost.lo + static_cast<Index>(reach)};
  }

  Context& context_;
  Searcher searcher_;
  uint64_t runs_ = 0;  // that have reached their cutoff
};

}  // namespace

// Switches may make several recipes the same, and then one is enough.
vector<ArmPlan> treeSearches(const Workspace& workspace) {
  const bool hasCost = workspace.problem().hasCost();
  const auto offered = hasCost ? span<const NamedRecipe>(kForOptimisation) : kForSatisfaction;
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
  const auto fromBelow = [](Workspace& own) { return std::make_unique<SearchFromBelow>(own); };
  if (hasCost && learn != "off" && workspace.isOn("strides"))
    plans.push_back({"tree-from-below", ArmPlan::Role::Search, fromBelow});
  return plans;
}

}  // namespace mini
