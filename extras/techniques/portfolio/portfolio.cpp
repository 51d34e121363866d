#include "extras/techniques/portfolio/portfolio.h"

#include "extras/techniques/portfolio/limits.h"

namespace mini {

// Turns are short at first, so that an easy problem soon meets the arm that suits it. Later they
// are a part of all the work so far, so that changing arms costs ever less.
constexpr double kShortestTurn = 50'000;
constexpr double kTurnsInThePast = 100;
constexpr double kReadingsPerTurn = 5;  // enough for a dive, so a large easy problem builds one arm

// Progress is so much of the gap closed, or so much of the search space refuted.
constexpr double kPartOfGap = 0.01;
constexpr double kPartOfSpace = 0.001;
constexpr int kMostRepeats = 8;
constexpr int kMostRepeatsForSpace = 2;  // that is only an estimate, and the record rewards it too

constexpr double kLeadOfFinisher = 4;  // an arm near its end has so many times the time of the rest

constexpr double kMostBytes = 1024 * kMebibyte;    // of one arm
constexpr double kLeastBytesLeft = 8 * kMebibyte;  // with less, only the tree searches stay
constexpr int kStepsPerVariable = 20;

double sizeOf(const FullProblem& problem) {
  size_t size = problem.domains.size();
  for (const FullPrimitive& p : problem.primitives) size += 1 + p.scope().size();
  return kStepsPerVariable * real(size);
}

Portfolio::Portfolio(Workspace& workspace, const vector<ArmPlan>& plans) : workspace_(workspace) {
  for (const ArmPlan& plan : plans)
    constituents_.push_back({plan, Budget(workspace.engine().work())});
}

bool Portfolio::hasWork() const { return any_of(constituents_, &Constituent::hasWork); }

void Portfolio::prepare() {
  bytesLeft_ = bytesLeft(workspace_.options());
  for (Constituent& constituent : constituents_)
    if (constituent.plan.duty == ArmPlan::Duty::Preparation) takeTurn(constituent, HUGE_VAL);
}

void Portfolio::step() {
  Engine& engine = workspace_.engine();
  if (!engine.propagate()) return;
  if (round_.empty()) planRound();
  if (round_.empty()) return;  // every arm has left
  const auto [constituent, turns] = round_.front();
  round_.pop_front();
  const double usual = std::max({kShortestTurn, kReadingsPerTurn * workspace_.size(),
                                 real(engine.work().total()) / kTurnsInThePast});
  const bool isPayingBack = repeats_ > 0 && constituent->balance + usual <= 0;
  const bool hasProgressed = judgeTurn(*constituent, usual * turns);
  if (hasProgressed) workspace_.context().lastProgress = engine.work().total();
  repeats_ = (hasProgressed || isPayingBack) && repeats_ < kMostRepeats ? repeats_ + 1 : 0;
  if (repeats_ > 0) round_.push_front({constituent, 1});
}

// True if the arm has made progress.
bool Portfolio::judgeTurn(Constituent& constituent, double length) {
  const Context& context = workspace_.context();
  const uint64_t start = context.engine.work().total();
  const uint64_t solutions = context.incumbent.count;
  const double gap = real(costs().size());
  takeTurn(constituent, length);
  if (!context.engine.propagate()) return false;
  const double work = real(context.engine.work().total() - start);
  const double closed = 1 - real(costs().size()) / gap;
  const double refuted = workspace_.takeRefuted();
  const bool hasComeNearer = constituent.arm && constituent.arm->hasComeNearer();
  if (context.enumerating) return hasComeNearer;
  if (context.incumbent.count > solutions) leader_ = &constituent;
  if (closed > 0) lastGain_ = real(context.engine.work().total());
  if (work >= length / 2) constituent.record.note(work, closed, refuted);
  if (refuted > kPartOfSpace && repeats_ < kMostRepeatsForSpace) return true;
  return hasComeNearer || closed > kPartOfGap;
}

void Portfolio::planRound() {
  dismissIfShortOfMemory();
  const auto recordOf = [](const Constituent& c) { return c.hasWork() ? c.record : Record(); };
  const vector<double> extras = extraTurns(mapped(constituents_, recordOf),
                                           {.work = real(workspace_.engine().work().total()),
                                            .lastGain = lastGain_,
                                            .hasCost = workspace_.problem().hasCost()});
  vector<Constituent*> varieties;
  vector<Constituent*> specialists;
  for (size_t i = 0; i < constituents_.size(); ++i) {
    Constituent& constituent = constituents_[i];
    if (!constituent.hasWork()) continue;
    const bool hasEarned = &constituent == leader_ || extras[i] > 0;
    if (!hasEarned && constituent.isSpecialist()) specialists.push_back(&constituent);
    else if (!hasEarned && constituent.plan.duty == ArmPlan::Duty::Variety)
      varieties.push_back(&constituent);
    else round_.push_back({&constituent, 1 + extras[i]});
  }
  if (!varieties.empty()) round_.push_back({varieties[rounds_ % varieties.size()], 1});
  if (!specialists.empty()) round_.push_back({specialists[rounds_ % specialists.size()], 1});
  ++rounds_;
  hurryFinishers();
}

void Portfolio::hurryFinishers() {
  double all = 0;
  for (const Slot& slot : round_) all += slot.turns;
  for (Slot& slot : round_)
    if (slot.constituent->arm && slot.constituent->arm->isNearItsEnd())
      slot.turns = kLeadOfFinisher * all;
}

void Portfolio::dismissIfShortOfMemory() {
  bytesLeft_ = bytesLeft(workspace_.options());
  for (Constituent& constituent : constituents_) {
    const bool isDispensable = constituent.isSpecialist() || constituent.budget.allocated() > 0;
    if (isDispensable && bytesLeft_ < kLeastBytesLeft) constituent.leave();
  }
}

void Portfolio::takeTurn(Constituent& constituent, double length) {
  if (!constituent.hasWork()) return;
  const double allocated = constituent.budget.allocated();
  constituent.budget.renew(constituent.balance + length,
                           std::min(kMostBytes - allocated, bytesLeft_ / 2));
  workspace_.beginTurn(constituent.budget);
  try {
    work(constituent);
  } catch (const OutOfBytes&) {
    constituent.leave();
  } catch (const TooLarge&) {
    constituent.leave();
  }
  constituent.balance = constituent.budget.stepsLeft();
  bytesLeft_ -= std::max(constituent.budget.allocated() - allocated, 0.0);
}

// The ledger hears of each step, since a limit may end the run within a turn.
void Portfolio::work(Constituent& constituent) {
  const Context& context = workspace_.context();
  while (constituent.hasWork() && context.engine.propagate() && !workspace_.turnIsOver()) {
    if (constituent.plan.seeksFirstSolution && context.incumbent.exists())
      return constituent.leave();
    if (constituent.budget.stepsLeft() < constituent.price()) return;
    const uint64_t start = context.engine.work().total();
    const uint64_t solutions = context.incumbent.count;
    const Value bound = costs().lo;
    if (constituent.arm) constituent.arm->step();
    else constituent.arm = constituent.plan.make(workspace_);
    if (!constituent.arm) constituent.leave();
    context.engine.propagate();
    context.ledger->add(constituent.plan.name, {.work = context.engine.work().total() - start,
                                                .solutions = context.incumbent.count - solutions,
                                                .bounds = costs().lo > bound ? 1U : 0U,
                                                .endedRun = context.finished()});
  }
}

void Portfolio::Constituent::leave() {
  arm.reset();
  hasLeft = true;
}

Range Portfolio::costs() const {
  if (!workspace_.problem().hasCost()) return {0, 0};
  const Domain& cost = workspace_.engine().domain(workspace_.problem().cost);
  return {cost.min, cost.max};
}

}  // namespace mini
