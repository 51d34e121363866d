#include "extras/strategies/portfolio.h"

namespace mini {

// Turns are short at first, so that an easy problem soon meets the arm that suits it.
constexpr uint64_t kFirstTurn = 1000;
constexpr uint64_t kUsualTurn = 1'000'000;
constexpr uint64_t kTurnsInThePast = 100;  // later, a turn is this part of all the work so far
constexpr double kHeadStart = 4;  // so many arms together do the work of a set-up before it
constexpr double kMemory = 4;     // of an arm's achievements, in turns

// An arm that makes all the progress gets this many times its plain share on top. Any better
// solution is worth having, but a bound only if it moves fast enough to meet the cost.
constexpr double kBonus = 10;
constexpr double kNoticeableImprovement = 1e-4;
constexpr double kNoticeableProof = 0.02;

// The arm that found the last few solutions gets a bonus too, which fades as they grow old.
constexpr double kCreditBonus = 6;
constexpr double kLeastFreshness = 0.2;

// The arm with the smallest tree gets a bonus, if that is within so many times the work so far.
constexpr double kWithinReach = 10;
constexpr double kReachBonus = 3;

// The share of a learning arm falls in a straight line with the span of its clauses.
constexpr double kYieldAtNoSpan = 4.5;
constexpr double kYieldPerSpan = 6;
constexpr double kLeastYield = 0.7;
constexpr double kMostYield = 3;
constexpr double kClausalSteepness = 4;
constexpr double kDearConflict = 10;  // times the first arm's: beyond that, the share falls
constexpr double kLeastThrift = 0.1;

Portfolio::Portfolio(Context& context, ArmSettings settings, int thread)
    : context_(context), settings_(std::move(settings)), toolbox_(context, settings_.findOrder),
      turnLength_(kFirstTurn) {
  for (const ArmPlan& plan : planArms(context, settings_, thread))
    entries_.push_back({.plan = plan, .clock = plan.setUp / kHeadStart});
}

void Portfolio::step() {
  Engine& engine = context_.engine;
  if (!engine.propagate()) return;
  Entry& entry = nextEntry();
  const uint64_t start = engine.work().total();
  if (!entry.arm) entry.arm = makeArm(entry.plan, toolbox_, settings_);
  const optional<Range> before = gap();
  const uint64_t solutions = context_.incumbent.count();
  const uint64_t conflicts = context_.conflicts;
  toolbox_.beginTurn(turnLength_);
  entry.arm->takeTurn();
  if (context_.finished() || !engine.propagate()) return;
  const double spent = real(engine.work().total() - start);
  if (before) noteProgress(entry, *before, spent);
  if (context_.incumbent.count() > solutions) giveCredit(entry);
  entry.work += spent;
  entry.conflicts += real(context_.conflicts - conflicts);
  entry.clock += spent / shareOf(entry);
  turnLength_ = std::max(std::min(turnLength_ * 5 / 4, kUsualTurn), start / kTurnsInThePast);
}

void Portfolio::noteProgress(Entry& entry, Range before, double spent) const {
  const Range after = gap().value_or(before);
  const double scale = real(turnLength_) / spent / real(before.size());
  entry.improving += (scale * real(before.hi - after.hi) - entry.improving) / kMemory;
  entry.proving += (scale * real(after.lo - before.lo) - entry.proving) / kMemory;
}

void Portfolio::giveCredit(const Entry& finder) {
  for (Entry& entry : entries_)
    entry.credit += ((&entry == &finder ? 1 : 0) - entry.credit) / kMemory;
  lastSolution_ = real(context_.engine.work().total());
}

// The one that is furthest behind. Those that must wait for a solution do not fall behind
// meanwhile.
Portfolio::Entry& Portfolio::nextEntry() {
  const auto waits = [&](const Entry& e) {
    return e.plan.needsSolution() && !context_.incumbent.exists();
  };
  Entry& next = *ranges::min_element(entries_, {},
                                     [&](const Entry& e) { return pair(waits(e), e.clock); });
  for (Entry& entry : entries_)
    if (waits(entry)) entry.clock = next.clock;
  return next;
}

// The costs that are still possible, once there is a solution to improve on.
optional<Range> Portfolio::gap() const {
  if (!context_.problem.hasCost() || !context_.incumbent.exists()) return nullopt;
  const Domain& cost = context_.engine.domain(context_.problem.cost);
  return Range{cost.min, cost.max};
}

double Portfolio::shareOf(const Entry& entry) const {
  double improving = kNoticeableImprovement;
  double proving = kNoticeableProof;
  double smallestTree = kWithinReach * real(context_.engine.work().total());
  for (const Entry& other : entries_) {
    improving += other.improving;
    proving += other.proving;
    if (other.arm) smallestTree = std::min(smallestTree, other.arm->estimate());
  }
  double merit = entry.plan.isComplete() ? 1 : freshness();
  if (entry.plan.kind == ArmPlan::Kind::Tree && entry.plan.recipe.learn)
    merit = yieldOfLearning(entry);
  if (entry.arm->estimate() <= smallestTree) merit += kReachBonus;
  merit *= entry.arm->promise();
  merit += kBonus * (entry.improving / improving + entry.proving / proving);
  merit += kCreditBonus * entry.credit * freshness();
  return entry.plan.share * merit;
}

// It falls while no better solution comes, since what is left to do is then more likely a proof.
double Portfolio::freshness() const {
  if (!gap()) return 1;
  return std::max(std::sqrt(lastSolution_ / real(context_.engine.work().total())), kLeastFreshness);
}

// Learning pays when the constraints are clauses, or when its own span far fewer levels than the
// search is deep; but not if a conflict costs it many times what it costs the other arms.
double Portfolio::yieldOfLearning(const Entry& entry) const {
  if (settings_.learn == true) return 2 * kMostYield;
  const Learner& learner = *toolbox_.learner();
  const double span = learner.meanGlue() / learner.meanDepth();
  const double bySpan = std::clamp(kYieldAtNoSpan - kYieldPerSpan * span, kLeastYield, kMostYield);
  const double byClauses = kMostYield * std::pow(partOfClauses(), kClausalSteepness);
  const double dearness = entry.workPerConflict() / entries_.front().workPerConflict();
  return std::max(bySpan, byClauses) * std::clamp(kDearConflict / dearness, kLeastThrift, 1.0);
}

// In all removals of values.
double Portfolio::partOfClauses() const {
  const auto& activities = context_.engine.activity();
  double all = 1;
  for (const auto& [name, activity] : activities) all += real(activity.removals);
  return real(activities.at("clause").removals) / all;
}

}  // namespace mini
