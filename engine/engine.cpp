#include "engine/engine.h"

#include "engine/propagator.h"

namespace mini {

constexpr int kMostRuns = 200;  // of one propagator in one round, beyond one for each slot

void Propagator::complain(const char* deed) const {
  throw std::logic_error(std::string("the propagator '") + name_ + "' " + deed);
}

Engine::Engine() = default;
Engine::~Engine() = default;

void Engine::adopt(std::unique_ptr<Propagator> owner) {
  Propagator& p = *owner;
  p.id_ = propagators();
  p.origin_ = origin_;
  p.activity_ = &activity_[p.name()];
  propagators_.push_back(std::move(owner));
  subscriptions_.resize(variables());
  changed_.resize(variables());
  for (const int slot : p.slots()) {
    const Var x = p.scope()[slot];
    if (!domain(x).fixed()) subscriptions_[x].push_back({&p, slot, p.events(slot)});
    changed_.want(x, p.events(slot));
  }
  schedule(p);
}

void Engine::schedule(Propagator& propagator) {
  if (propagator.scheduled_) return;
  if (convergesSlowly(propagator)) return set(cutShort_, 1);
  propagator.scheduled_ = true;
  scheduled_[propagator.priority_].push_back(&propagator);
}

// Counts one more run in this round.
inline bool Engine::convergesSlowly(Propagator& p) const {
  p.runs_ = p.round_ == round_ ? p.runs_ + 1 : 1;
  p.round_ = round_;
  if (p.runs_ <= kMostRuns + p.arity()) return false;
  return std::ranges::any_of(p.scope(), [&](Var x) { return domain(x).size > kWideDomain; });
}

void Engine::scheduleAll() {
  ++round_;
  set(cutShort_, 0);
  for (const auto& propagator : propagators_) schedule(*propagator);
}

// The cheapest step goes first: to queue the variables that have changed, to notify the propagators
// of one of those, and to run one scheduled propagator.
bool Engine::propagate() {
  auto& [cheap, costly] = scheduled_;
  bool consistent = !refuted();
  ++round_;
  changed_.resize(variables());
  work_.add(Work::kPerNode);
  while (consistent) {
    work_.pollIfDue();
    if (read_ < now()) consistent = readTrail();
    else if (!changed_.empty()) consistent = notifyNext();
    else if (!cheap.empty()) consistent = runNext(cheap);
    else if (!costly.empty()) consistent = runNext(costly);
    else if (!tellReaders(&TrailReader::atFixpoint)) consistent = false;
    else if (read_ == now()) break;
  }
  return consistent;
}

bool Engine::readTrail() {
  work_.add(Work::kPerChange * (now() - read_));
  for (const Change& change : span(trail()).subspan(read_)) {
    const Domain& d = domain(change.atom.var);
    int events = kAnyChange;
    if (d.lo > change.oldLo) events |= kMinRose;
    if (d.hi < change.oldHi) events |= kMaxFell;
    if (d.fixed()) events |= kFixed;
    changed_.push(change.atom.var, events);
  }
  read_ = now();
  if (!tellReaders(&TrailReader::catchUp)) return false;
  if (level() > 0 || read_ < now()) return true;
  rewindReaders(0);
  dropTrail();
  return true;
}

// A propagator has failed if it says so, or if one of its changes did.
inline bool Engine::run(Propagator& p, auto call) {
  const uint64_t earlierFailures = failures();
  const uint64_t earlierRemovals = removals();
  running_.source = p.id();
  const bool consistent = call();
  running_.source = Cause::kFact;
  ++p.activity_->calls;
  p.activity_->removals += removals() - earlierRemovals;
  work_.add(Work::kPerCall);
  if (failures() > earlierFailures) return false;
  return consistent || fail({p.id()});
}

bool Engine::notifyNext() {
  const auto [x, events] = changed_.pop(domains());
  work_.add(Work::kPerQueuedVariable + subscriptions_[x].size());
  for (const Subscription& s : subscriptions_[x]) {
    if ((s.events & events) == 0) continue;
    if (!run(*s.propagator, [&] { return s.propagator->notify(s.slot); })) return false;
  }
  return true;
}

bool Engine::runNext(std::deque<Propagator*>& queue) {
  Propagator& p = *queue.front();
  queue.pop_front();
  p.scheduled_ = false;
  work_.add(p.effort());
  return run(p, [&] { return p.propagate(); });
}

bool Engine::tellReaders(bool (TrailReader::*event)()) {
  for (TrailReader* reader : readers_)
    if (!(reader->*event)()) return false;
  return true;
}

// A later reader may still have questions for an earlier one.
void Engine::rewindReaders(Time length) {
  for (TrailReader* reader : std::views::reverse(readers_)) reader->rewind(length);
  read_ = std::min(read_, length);
}

void Engine::backtrack(int target) {
  if (target >= level()) return;
  rewindReaders(start(target + 1));
  undo(target);
  changed_.clear();
  for (std::deque<Propagator*>& queue : scheduled_) {
    for (Propagator* p : queue) p->scheduled_ = false;
    queue.clear();
  }
}

void Engine::refute(int level) {
  if (level == 0) {
    backtrack(0);
    fail();
    return;
  }
  const Atom explored = decision(level);
  backtrack(level - 1);
  post(!explored, {Cause::kRefutation});
}

}  // namespace mini
