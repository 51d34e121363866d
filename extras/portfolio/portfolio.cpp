#include "extras/portfolio/portfolio.h"

#include "api/limits.h"

namespace mini {

double knob(const char* name, double usual) {  //KNOB
  return getenv(name) ? atof(getenv(name)) : usual;  //KNOB
}  //KNOB

// Turns are short at first, so that an easy problem soon meets the arm that suits it. Later they
// are a part of all the work so far, so that changing arms costs ever less.
constexpr double kShortestTurn = 5000;
constexpr double kTurnsInThePast = 100;
constexpr double kMostBytes = 1024 * kMebibyte;  // of one arm
constexpr double kLeastBytesLeft = 8 * kMebibyte;  // with less, mini does without specialists
constexpr int kStepsPerVariable = 20;

double sizeOf(const Problem& problem) {
  size_t size = problem.domains.size();
  for (const Primitive& p : problem.primitives) size += 1 + p.vars.size() + p.tests.size();
  return kStepsPerVariable * real(size);
}

Portfolio::Portfolio(Workspace& workspace, const vector<ArmPlan>& plans) : workspace_(workspace) {
  for (const ArmPlan& plan : plans) {
    auto& seats = plan.role == ArmPlan::Role::Specialist ? specialists_ : searches_;
    seats.push_back({plan, Budget(workspace.engine().work())});
  }
}

bool Portfolio::hasWork() const {
  return any_of(searches_, &Seat::hasWork) || any_of(specialists_, &Seat::hasWork);
}

void Portfolio::prepare() {
  for (Seat& seat : searches_)
    if (seat.plan.role == ArmPlan::Role::Preparation) takeTurn(seat, HUGE_VAL);
}

void Portfolio::step() {
  Engine& engine = workspace_.engine();
  if (!engine.propagate()) return;
  if (bytesLeft(workspace_.options()) < kLeastBytesLeft)
    for (Seat& seat : specialists_) seat.leave();
  static const double kMem = knob("MEM", 0);  //KNOB
  if (kMem > 0) again_ = !again_ && improver_ && real(engine.work().total()) < kMem * improvedAt_;  //KNOB
  Seat& seat = again_ && improver_->hasWork() ? *improver_ : nextSeat();
  const auto before = progress();
  takeTurn(seat, std::max(kShortestTurn, real(engine.work().total()) / kTurnsInThePast));
  const bool improved = engine.propagate() && progress() != before && !workspace_.context().enumerating;
  if (improved) improver_ = &seat;
  if (improved) improvedAt_ = real(engine.work().total());
  if (kMem == 0) again_ = improved;
  static const bool kLog = knob("LOG", 0);  //KNOB
  if (kLog && (improved || workspace_.context().finished()))  //KNOB
    fprintf(stderr, "ARM %s %s %lu\n", seat.plan.name.c_str(), engine.refuted() ? "proof" : progress().first != before.first ? "sol" : "bound", engine.work().total());  //KNOB
}

Portfolio::Seat& Portfolio::nextSeat() {
  static const double kEvery = knob("EVERY", 99);  //KNOB
  ++sinceSpecialist_;
  if (sinceSpecialist_ <= kEvery) {
  while (nextSearch_ < searches_.size()) {
    ++nextSearch_;
    if (searches_[nextSearch_ - 1].hasWork()) return searches_[nextSearch_ - 1];
  }
  nextSearch_ = 0;
  if (kEvery < 99 && any_of(searches_, &Seat::hasWork)) { --sinceSpecialist_; return nextSeat(); }
  }
  sinceSpecialist_ = 0;
  for (size_t i = 0; i < specialists_.size(); ++i) {
    Seat& seat = specialists_[nextSpecialist_];
    nextSpecialist_ = (nextSpecialist_ + 1) % specialists_.size();
    if (seat.hasWork()) return seat;
  }
  return nextSeat();
}

void Portfolio::takeTurn(Seat& seat, double length) {
  const double room = std::min(kMostBytes - seat.budget.allocated(),
                               bytesLeft(workspace_.options()) / 2);
  seat.budget.renew(seat.balance + length, room);
  workspace_.beginTurn(seat.budget);
  try {
    work(seat);
  } catch (const OutOfBytes&) {
    seat.leave();
  }
  seat.balance = seat.budget.stepsLeft();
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

// The number of solutions, and the bound.
pair<uint64_t, Value> Portfolio::progress() const {
  const Problem& problem = workspace_.problem();
  const Value bound = problem.hasCost() ? workspace_.engine().domain(problem.cost).min : 0;
  return {workspace_.context().incumbent.count(), bound};
}

}  // namespace mini
