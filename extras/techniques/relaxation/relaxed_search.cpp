#include "extras/techniques/relaxation/relaxed_search.h"

#include "extras/techniques/relaxation/brancher.h"
#include "extras/techniques/tree_search/searcher.h"

namespace mini {
namespace {

// Parts of the gap between the bound and the best solution.
constexpr double kNoticeable = 0.01;
constexpr double kWorthASum = 0.2;
constexpr double kStrong = 0.3;

constexpr int kPatience = 4;  // rounds at the root that fail to raise the bound
constexpr uint64_t kWorkPerCutting = 4;
constexpr double kReadingsToRelax = 4;
constexpr Value kLongerRuns = 5;  // than plain MAC's
constexpr int kFasterGrowth = 4;  // of those
constexpr Value kConflictsPerDive = 5;
constexpr uint64_t kConflictsPerRay = 2;
constexpr Configuration kRelaxed = {
    .learn = true, .variable = "cacd", .value = ValueRule::Cost, .lastConflict = 1};

class RelaxedSearch : public Arm {
 public:
  explicit RelaxedSearch(Workspace& workspace)
      : context_(workspace.context()), problem_(context_.problem), engine_(context_.engine),
        searcher_(workspace, kRelaxed, [this] { return brancher_.decide(); }),
        relaxation_(context_.learning.reasons, problem_,
                    relax(problem_, workspace.definitions(), engine_, workspace.budget()),
                    workspace.budget()),
        brancher_(engine_, relaxation_) {}

  // Without an objective, a relaxation that removes nothing at the root is not worth a search, and
  // one that refutes few nodes is not worth a second.
  bool hasWork() const override {
    if (isRising() || !problem_.objective.empty()) return true;
    return hasPruned_ && (runs_ == 0 || kConflictsPerRay * relaxation_.refuted() >= conflicts_);
  }

  bool isSearch(bool planned) const override { return planned && (isRising() || isStrong()); }

  void step() override {
    const uint64_t before = engine_.removals();
    relaxation_.wake();
    if (engine_.propagate() && relaxation_.isSettled() && cut()) noteBound();
    if (engine_.removals() > before) hasPruned_ = true;
    if (!isRising() && hasWork() && engine_.propagate()) search();
    relaxation_.sleep();
  }

 private:
  bool isRising() const { return stalls_ < kPatience; }

  // False if that refutes the root.
  bool cut() {
    if (!isRising() && kWorkPerCutting * cutWork_ >= searchWork_) return true;
    const uint64_t before = engine_.work().total();
    relaxation_.cut();
    const bool consistent = engine_.propagate();
    cutWork_ += engine_.work().total() - before;
    return consistent;
  }

  void noteBound() {
    const double bound = relaxation_.estimate();
    if (problem_.objective.empty()) stalls_ += kPatience / 2;  // there is no bound to rise
    else if (isRising()) stalls_ = closes(bound, rootBound_, kNoticeable) ? 0 : stalls_ + 1;
    rootBound_ = std::max(rootBound_, bound);
    if (!relaxation_.isSettled() || !isStrong() || !closes(bound, postedBound_, kWorthASum)) return;
    relaxation_.postAsSum();
    postedBound_ = bound;
  }

  // The bound closes more than that part of the gap which the old one leaves.
  bool closes(double bound, double old, double part) const {
    return bound > old + part * std::abs(relaxation_.ceiling() - old);
  }

  // It knows much more than the objective's own sum does.
  bool isStrong() const {
    if (problem_.objective.empty()) return false;
    double plain = real(problem_.offset);
    for (const auto [coeff, x] : problem_.objective)
      plain += real(coeff) * real(coeff > 0 ? engine_.domain(x).min : engine_.domain(x).max);
    return closes(rootBound_, plain + 1, context_.incumbent.exists() ? kStrong : 0);
  }

  void search() {
    const uint64_t before = engine_.work().total();
    const uint64_t conflicts = context_.conflicts;
    const Value usual = kLongerRuns * cutoffOf(RestartPolicy::Geometric, runs_, context_);
    brancher_.begin(isDiving_);
    const Mac::Outcome outcome = searcher_.run(isDiving_ ? kConflictsPerDive : usual);
    searchWork_ += engine_.work().total() - before;
    conflicts_ += context_.conflicts - conflicts;
    if (searcher_.isPaused()) return;
    if (!isDiving_ && outcome == Mac::Outcome::Stopped) runs_ += kFasterGrowth;
    isDiving_ = !isDiving_;
  }

  Context& context_;
  const FullProblem& problem_;
  Engine& engine_;
  Searcher searcher_;
  Relaxation relaxation_;
  Brancher brancher_;
  double rootBound_ = -real(INT64_MAX);
  double postedBound_ = rootBound_;  // as a sum
  int stalls_ = 0;
  uint64_t cutWork_ = 0;
  uint64_t searchWork_ = 0;
  uint64_t conflicts_ = 0;
  uint64_t runs_ = 0;
  bool isDiving_ = true;
  bool hasPruned_ = false;  // at the root
};

}  // namespace

vector<ArmPlan> relaxedSearches(const Workspace& workspace) {
  const FullProblem& problem = workspace.problem();
  if (!workspace.isOn("lagrange") || workspace.context().enumerating) return {};
  const auto make = [](Workspace& own) { return std::make_unique<RelaxedSearch>(own); };
  const auto role = problem.objective.empty() ? ArmPlan::Duty::Specialist : ArmPlan::Duty::Search;
  return {{"relaxation", role, make, kReadingsToRelax * workspace.size() + workToRelax(problem)}};
}

}  // namespace mini
