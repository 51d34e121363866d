#include "extras/portfolio/portfolio.h"

namespace mini {

using Aim = ArmPlan::Aim;

// Turns are short at first, so that an easy problem soon meets the arm that suits it.
constexpr uint64_t kFirstTurn = 1000;
constexpr uint64_t kUsualTurn = 1'000'000;
constexpr uint64_t kTurnsInThePast = 100;  // later, a turn is this part of all the work so far
constexpr int kHeadStart = 4;  // so many arms together do the work of a set-up before it

// The rule.
constexpr double kBonus = 12;         // in shares
constexpr double kEarlyBonus = 4;     // before the first solution, when there is less to go by
constexpr double kLeastShare = 0.25;  // of an arm that is not for proofs
constexpr double kMemory = 4;         // in solutions, or in turns
constexpr double kWithinReach = 30;  // times the work so far: a longer proof gets less of the bonus

Portfolio::Portfolio(Context& context, ArmSettings settings, int thread)
    : context_(context), settings_(std::move(settings)), toolbox_(context, settings_.findOrder),
      turnLength_(kFirstTurn) {
  for (const ArmPlan& plan : planArms(context, settings_, thread))
    entries_.push_back({.plan = plan, .clock = plan.startsFirst ? -1 : plan.setUp / kHeadStart});
}

void Portfolio::step() {
  Engine& engine = context_.engine;
  if (!engine.propagate()) return;
  Entry& entry = nextEntry();
  const uint64_t start = engine.work().total();
  if (!entry.arm) entry.arm = makeArm(entry.plan, toolbox_, settings_);
  const Value bound = leastCost();
  const uint64_t solutions = context_.incumbent.count();
  toolbox_.beginTurn(turnLength_);
  entry.arm->takeTurn();
  if (context_.finished() || !engine.propagate()) return;
  const double spent = real(engine.work().total() - start + 1);
  if (entry.arm->hasComeNearer() || context_.incumbent.count() > solutions) giveCredit(entry);
  entry.pace += (real(leastCost() - bound) / spent - entry.pace) / kMemory;
  entry.work += spent;
  entry.clock += spent / shareOf(entry);
  if (entry.plan.aim == Aim::Proof && spent > real(turnLength_ + kUsualTurn))
    holdBackProvers(spent);
  turnLength_ = std::max(std::min(turnLength_ * 5 / 4, kUsualTurn), start / kTurnsInThePast);
}

// Where one descent of a tree takes long, the next would too, so the finders get a head start.
void Portfolio::holdBackProvers(double turn) {
  for (Entry& entry : entries_)
    if (!entry.arm && entry.plan.aim == Aim::Proof)
      entry.clock = std::max(entry.clock, turn / kHeadStart);
}

Value Portfolio::leastCost() const {
  return context_.problem.hasCost() ? context_.engine.domain(context_.problem.cost).min : 0;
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
    if (e.arm) return !e.arm->hasWork();
    return e.plan.needsSolution() && !context_.incumbent.exists();
  };
  Entry& next = *ranges::min_element(entries_, {},
                                     [&](const Entry& e) { return pair(waits(e), e.clock); });
  for (Entry& entry : entries_)
    if (waits(entry)) entry.clock = next.clock;
  return next;
}

// By the arm's own estimate, or by its pace across the gap, which is taken to slacken as a square
// root does. A hope that has long been in vain counts for less: it needs as much again as it has
// had.
double Portfolio::workToProve(const Entry& entry) const {
  if (!entry.arm || !entry.arm->hasWork()) return HUGE_VAL;
  double work = entry.arm->estimate();
  if (entry.pace > 0 && context_.incumbent.exists()) {
    const double steady = real(context_.incumbent.cost() - leastCost()) / entry.pace;
    work = std::min(work, steady * (1 + steady / entry.work));
  }
  return work + entry.work;
}

// As the last solution grows old, its credit fades, and what is left to do is more likely a proof.
// But the further off that looks, the more a better solution is all that can be had.
double Portfolio::shareOf(const Entry& entry) const {
  const double now = real(context_.engine.work().total());
  const double freshness = lastSolution_ / now;
  double nearest = kWithinReach * now;
  for (const Entry& other : entries_) nearest = std::min(nearest, workToProve(other));
  const double nearness = std::sqrt(nearest / workToProve(entry));
  double share = entry.plan.aim == Aim::Proof ? 1 : std::max(std::sqrt(freshness), kLeastShare);
  if (entry.plan.aim == Aim::Solutions && context_.incumbent.exists())
    share *= std::cbrt(std::max(nearest / now, 1.0));
  const double bonus = context_.incumbent.exists() ? kBonus : kEarlyBonus;
  return share + bonus * (entry.credit * freshness + nearness);
}

}  // namespace mini
