#include "extras/portfolio/portfolio.h"

#include "api/limits.h"

namespace mini {

// Turns are short at first, so that an easy problem soon meets the arm that suits it. Later they
// are a part of all the work so far, so that changing arms costs ever less.
constexpr double kShortestTurn = 50'000;
constexpr double kTurnsInThePast = 100;
constexpr int kMostRepeats = 8;

// Progress is a solution, or so much of the gap closed, or so much of the search space refuted.
constexpr double kPartOfGap = 0.01;
constexpr double kPartOfSpace = 0.001;

constexpr double kMostBytes = 1024 * kMebibyte;    // of one arm
constexpr double kLeastBytesLeft = 8 * kMebibyte;  // with less, only the tree searches stay
constexpr int kStepsPerVariable = 20;

double sizeOf(const Problem& problem) {
  size_t size = problem.domains.size();
  for (const Primitive& p : problem.primitives) size += 1 + p.scope().size();
  return kStepsPerVariable * real(size);
}

Portfolio::Portfolio(Workspace& workspace, const vector<ArmPlan>& plans) : workspace_(workspace) {
  for (const ArmPlan& plan : plans) seats_.push_back({plan, Budget(workspace.engine().work())});
}

bool Portfolio::hasWork() const { return any_of(seats_, &Seat::hasWork); }

void Portfolio::prepare() {
  bytesLeft_ = bytesLeft(workspace_.options());
  for (Seat& seat : seats_)
    if (seat.plan.role == ArmPlan::Role::Preparation) takeTurn(seat, HUGE_VAL);
}

void Portfolio::step() {
  Engine& engine = workspace_.engine();
  const Context& context = workspace_.context();
  if (!engine.propagate()) return;
  if (round_.empty()) planRound();
  if (round_.empty()) return;  // every arm has left
  Seat& seat = *round_.front();
  round_.pop_front();
  const uint64_t solutions = context.incumbent.count();
  const Range before = costs();
  const double length = std::max(kShortestTurn, real(engine.work().total()) / kTurnsInThePast);
  const bool isPayingBack = repeats_ > 0 && seat.balance + length <= 0;
  takeTurn(seat, length);
  if (!engine.propagate() || context.enumerating) return;
  const bool hasRefuted = workspace_.takeRefuted() > kPartOfSpace;
  const bool hasBounded = real(costs().lo - before.lo) > kPartOfGap * real(costs().size() - 1);
  const bool hasComeNearer = seat.arm && seat.arm->hasComeNearer();
  const bool hasSolved = context.incumbent.count() > solutions;
  if (hasSolved) leader_ = &seat;
  const bool hasProgressed = hasSolved || hasBounded || hasRefuted || hasComeNearer || isPayingBack;
  repeats_ = hasProgressed && repeats_ < kMostRepeats ? repeats_ + 1 : 0;
  if (repeats_ > 0) round_.push_front(&seat);
}

void Portfolio::planRound() {
  bytesLeft_ = bytesLeft(workspace_.options());
  vector<Seat*> specialists;
  for (Seat& seat : seats_) {
    const bool isDispensable = seat.isSpecialist() || seat.budget.allocated() > 0;
    if (isDispensable && bytesLeft_ < kLeastBytesLeft) seat.leave();
    if (!seat.hasWork()) continue;
    if (seat.isSpecialist() && &seat != leader_) specialists.push_back(&seat);
    else round_.push_back(&seat);
  }
  if (specialists.empty()) return;
  round_.push_back(specialists[nextSpecialist_ % specialists.size()]);
  ++nextSpecialist_;
}

void Portfolio::takeTurn(Seat& seat, double length) {
  if (!seat.hasWork()) return;
  const double allocated = seat.budget.allocated();
  seat.budget.renew(seat.balance + length, std::min(kMostBytes - allocated, bytesLeft_ / 2));
  workspace_.beginTurn(seat.budget);
  try {
    work(seat);
  } catch (const OutOfBytes&) {
    seat.leave();
  }
  seat.balance = seat.budget.stepsLeft();
  bytesLeft_ -= std::max(seat.budget.allocated() - allocated, 0.0);
}

void Portfolio::work(Seat& seat) {
  while (seat.hasWork() && workspace_.engine().propagate() && !workspace_.turnIsOver()) {
    if (seat.budget.stepsLeft() < (seat.arm ? seat.arm->price() : seat.plan.price)) return;
    if (seat.arm) seat.arm->step();
    else seat.arm = seat.plan.make(workspace_);
    if (!seat.arm) seat.leave();
  }
}

void Portfolio::Seat::leave() {
  arm.reset();
  hasLeft = true;
}

Range Portfolio::costs() const {
  if (!workspace_.problem().hasCost()) return {0, 0};
  const Domain& cost = workspace_.engine().domain(workspace_.problem().cost);
  return {cost.min, cost.max};
}

}  // namespace mini
