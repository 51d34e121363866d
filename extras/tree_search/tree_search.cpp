#include "extras/tree_search/tree_search.h"

#include "extras/tree_search/searcher.h"

namespace mini {
namespace {

using enum ValueRule;
using enum Saving;

const Recipe kAll[] = {
    {.variable = "cacd", .saving = Phase, .lastConflict = 2},
    {.learn = true, .variable = "activity", .saving = Phase, .eager = true},
    {.variable = "failures", .value = Random, .saving = Phase, .lastConflict = 2},
    {.learn = true, .variable = "activity-dom", .value = Random, .saving = Phase},
    {.variable = "wdeg", .value = Random, .lastConflict = 1},
    {.variable = "cacd", .value = Cost, .saving = Best, .lastConflict = 1},                     // f
    {.learn = true, .variable = "activity", .value = Cost, .saving = Hopeful, .splits = true},  // g
    {.variable = "cost", .value = Cost, .lastConflict = 2},                                     // h
    {.learn = true, .variable = "activity", .value = Cost, .splits = true},                     // i
    {.learn = true, .variable = "activity-dom", .value = Cost, .saving = Best},                 // j
    {.variable = "wdeg", .value = Min, .lastConflict = 1},                                      // k
    {.variable = "cacd", .value = Min, .lastConflict = 1},                                      // l
    {.variable = "failures", .value = Min, .lastConflict = 1},                                  // m
    {.variable = "dom", .value = Min},                                                          // n
};

class TreeSearch : public Arm {
 public:
  TreeSearch(Workspace& workspace, const Recipe& recipe)
      : context_(workspace.context()), searcher_(workspace, recipe, [this] { return aim(); }),
        policy_(workspace.settings().restarts.value_or(recipe.learn ? RestartPolicy::Luby
                                                                    : RestartPolicy::Geometric)),
        takesStrides_(workspace.isOn("strides")), growth_(recipe.growth) {}

  void step() override {
    const Mac::Outcome outcome = searcher_.run(cutoffOf(policy_, runs_, context_));
    if (searcher_.isPaused()) return;
    if (outcome == Mac::Outcome::Stopped) runs_ += growth_;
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
  int growth_;
  uint64_t runs_ = 0;  // that have reached their cutoff
  Value stride_ = 0;
};

}  // namespace

// Switches may make several recipes the same, and then one is enough.
vector<ArmPlan> treeSearches(const Workspace& workspace) {
  const char* env = getenv(workspace.problem().hasCost() ? "COP" : "CSP");
  string letters = env ? env : workspace.problem().hasCost() ? "fgi" : "abe";
  vector<Recipe> offered;
  for (char c : letters) {
    if (isdigit(c)) offered.back().growth = c - '0';
    else offered.push_back(kAll[c - 'a']);
  }
  const string learn = workspace.options().get("learn");
  vector<Recipe> taken;
  vector<ArmPlan> plans;
  for (const Recipe& recipe : offered) {
    const Recipe actual = recipe.overriddenBy(workspace.settings());
    if (learn == (recipe.learn ? "off" : "on") || ranges::count(taken, actual) > 0) continue;
    taken.push_back(actual);
    const auto make = [recipe](Workspace& own) {
      return std::make_unique<TreeSearch>(own, recipe);
    };
    plans.push_back({cat(recipe.learn ? "treeL-" : "treeM-", recipe.variable, int(recipe.saving)),
                     ArmPlan::Role::Search, make});
  }
  return plans;
}

}  // namespace mini
