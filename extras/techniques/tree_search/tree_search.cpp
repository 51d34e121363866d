#include "extras/techniques/tree_search/tree_search.h"

#include "extras/techniques/tree_search/searcher.h"

namespace mini {
namespace {

using enum ValueRule;
using enum Saving;
using enum ArmPlan::Duty;

struct Row {
  const char* name;
  ArmPlan::Duty duty;
  Configuration configuration;
};

// The first of each table is the one that runs without restarts. The rows for variety are there for
// problems that suit none of the others.
constexpr Row kForSatisfaction[] = {
    {"tree-activity",
     Search,
     {.learn = true, .variable = "activity", .saving = Phase, .eager = true}},
    {"tree-activity-dom",
     Search,
     {.learn = true, .variable = "activity-dom", .value = Random, .saving = Longest}},
    {"tree-cacd-learning",
     Search,
     {.learn = true, .variable = "cacd", .saving = Longest, .lastConflict = 1}},
    {"tree-failures", Search, {.variable = "failures", .saving = Phase, .lastConflict = 1}},
    {"tree-cacd", Variety, {.variable = "cacd", .saving = Phase, .lastConflict = 2}},
    {"tree-fresh", Variety, {.learn = true, .variable = "activity-dom", .value = Random}},
    {"tree-wdeg", Variety, {.variable = "wdeg", .value = Random, .lastConflict = 1}},
    {"tree-inputs", Variety, {.variable = "inputs", .lastConflict = 1}},
};

constexpr Row kForOptimisation[] = {
    {"tree-near-best", Search, kNearBest},
    {"tree-hopeful",
     Search,
     {.learn = true, .variable = "activity", .value = Cost, .saving = Hopeful, .splits = true}},
    {"tree-cost", Variety, {.variable = "cost", .value = Cost, .lastConflict = 2}},
    {"tree-inputs", Variety, {.variable = "inputs", .value = Cost, .lastConflict = 1}},
    {"tree-activity-dom",
     Variety,
     {.learn = true, .variable = "activity-dom", .value = Cost, .saving = Best}},
    {"tree-cheapest", Variety, kCheapest},
    {"tree-activity",
     Variety,
     {.learn = true, .variable = "activity", .value = Cost, .splits = true}},
    {"tree-failures", Variety, {.variable = "failures", .value = Cost, .lastConflict = 1}},
};

// Until there is a solution, these search as if there were no objective. They save up their turns
// at first, since most problems have one by then.
constexpr double kPriceOfFirstSearch = 1e7;
constexpr Row kForFirstSolution[] = {
    {"tree-first-activity", Search, kForSatisfaction[0].configuration},
    {"tree-first-activity-dom", Search, kForSatisfaction[1].configuration},
};

class TreeSearch : public Arm {
 public:
  TreeSearch(Workspace& workspace, const Configuration& configuration)
      : context_(workspace.context()),
        searcher_(workspace, configuration, [this] { return aim(); }),
        policy_(workspace.settings().restarts.value_or(
            configuration.learn ? RestartPolicy::Luby : RestartPolicy::Geometric)),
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
    const Atom better = engine.atMost(context_.problem.cost, context_.incumbent.cost - stride_);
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
  static constexpr Configuration kFromBelow = {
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

// Switches may make several configurations the same, and then one is enough.
vector<ArmPlan> plansOf(span<const Row> rows, const Workspace& workspace) {
  const string learn = workspace.options().get("learn");
  vector<Configuration> taken;
  vector<ArmPlan> plans;
  for (const Row& row : rows) {
    const Configuration actual = row.configuration.overriddenBy(workspace.settings());
    if (learn == (actual.learn ? "off" : "on") || ranges::count(taken, actual) > 0) continue;
    taken.push_back(actual);
    const auto make = [actual](Workspace& own) {
      return std::make_unique<TreeSearch>(own, actual);
    };
    plans.push_back({row.name, row.duty, make});
  }
  return plans;
}

}  // namespace

vector<ArmPlan> treeSearches(const Workspace& workspace) {
  if (!workspace.problem().hasCost()) return plansOf(kForSatisfaction, workspace);
  vector<ArmPlan> plans = plansOf(kForOptimisation, workspace);
  const auto fromBelow = [](Workspace& own) { return std::make_unique<SearchFromBelow>(own); };
  if (workspace.options().get("learn") != "off" && workspace.isOn("strides"))
    plans.push_back({"tree-from-below", Search, fromBelow});
  for (ArmPlan& plan : plansOf(kForFirstSolution, workspace)) {
    plan.price = kPriceOfFirstSearch;
    plan.seeksFirstSolution = true;
    plans.push_back(plan);
  }
  return plans;
}

}  // namespace mini
