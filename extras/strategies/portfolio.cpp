#include "extras/strategies/portfolio.h"

namespace mini {

// Turns are short at first, so that an easy problem soon meets the arm that suits it.
constexpr uint64_t kFirstTurn = 1000;
constexpr uint64_t kUsualTurn = 1'000'000;
constexpr uint64_t kTurnsInThePast = 100;  // later, a turn is this part of all the work so far
constexpr double kMemory = 4;              // of an arm's achievements, in turns

// An arm that makes all the progress gets this many times its plain share on top. Any better
// solution is worth having, but a bound only if it moves fast enough to meet the cost.
constexpr double kBonus = 10;
constexpr double kNoticeableImprovement = 1e-4;
constexpr double kNoticeableProof = 0.02;

// The share of a learning arm falls in a straight line with the span of its clauses.
constexpr double kYieldAtNoSpan = 4.5;
constexpr double kYieldPerSpan = 6;
constexpr double kLeastYield = 0.15;
constexpr double kMostYield = 3;

Portfolio::Portfolio(Context& context, ArmSettings settings, int thread)
    : context_(context), settings_(std::move(settings)), toolbox_(context, settings_.findOrder),
      turnLength_(kFirstTurn) {
  for (const ArmPlan& plan : planArms(context, settings_, thread)) entries_.push_back({plan});
}

Portfolio::~Portfolio() {
  if (!getenv("ACC")) return;
  for (auto& e : entries_)
    fprintf(stderr, "%4.1f%%/%.1f ", 100 * e.work / context_.engine.work().total(),
            e.secs * 1e9 / (e.work + 1));
  fprintf(stderr, " span %.2f\n", toolbox_.learner()->meanGlue() / toolbox_.learner()->meanDepth());
}

void Portfolio::step() {
  Engine& engine = context_.engine;
  if (!engine.propagate()) return;
  Entry& entry = nextEntry();
  const uint64_t start = engine.work().total();
  if (!entry.arm) entry.arm = makeArm(entry.plan, toolbox_, settings_);
  const optional<Range> before = gap();
  toolbox_.beginTurn(turnLength_);
  auto t0 = clock();
  entry.arm->takeTurn();
  entry.secs += (clock() - t0) / 1e6;
  entry.work += engine.work().total() - start;
  if (context_.finished() || !engine.propagate()) return;
  const double spent = real(engine.work().total() - start);
  if (before) {
    const double scale = real(turnLength_) / spent / real(before->size());
    entry.improving += (scale * real(before->hi - gap()->hi) - entry.improving) / kMemory;
    entry.proving += (scale * real(gap()->lo - before->lo) - entry.proving) / kMemory;
  }
  entry.clock += spent / shareOf(entry);
  turnLength_ = std::max(std::min(turnLength_ * 5 / 4, kUsualTurn), start / kTurnsInThePast);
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
  for (const Entry& other : entries_) {
    improving += other.improving;
    proving += other.proving;
  }
  const double share = entry.plan.share * entry.arm->promise() *
                       (1 + kBonus * (entry.improving / improving + entry.proving / proving));
  if (entry.plan.kind != ArmPlan::Kind::Tree || !entry.plan.recipe.learn) return share;
  // Learning pays when its clauses span far fewer levels than the search is deep.
  const double span = toolbox_.learner()->meanGlue() / toolbox_.learner()->meanDepth();
  return share * std::clamp(kYieldAtNoSpan - kYieldPerSpan * span, kLeastYield, kMostYield);
}

}  // namespace mini
