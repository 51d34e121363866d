#include "engine/engine.h"

#include <stdexcept>

#include "engine/propagator.h"

namespace mini {

constexpr size_t kLongQueue = 50;
constexpr int kMostRuns = 200;         // of one propagator in one round, beyond one for each slot
constexpr Index kLongestCreep = 4096;  // a domain up to this size may be crossed step by step

void Propagator::complain(const char* deed) const {
  throw std::logic_error(std::string("the propagator '") + name_ + "' " + deed);
}

Engine::Engine() = default;
Engine::~Engine() = default;

void Engine::setOrigin(int origin, bool isCustom) {
  origin_ = origin;
  isCustom_ = isCustom;
}

void Engine::adopt(std::unique_ptr<Propagator> owner) {
  Propagator& p = *owner;
  p.id_ = propagators();
  p.origin_ = origin_;
  p.isCustom_ = isCustom_;
  p.activity_ = &activity_[p.name()];
  propagators_.push_back(std::move(owner));
  subscriptions_.resize(variables());
  for (const int slot : p.slots()) {
    const Var x = p.scope()[slot];
    if (!domain(x).fixed()) subscriptions_[x].push_back({&p, slot, p.events(slot)});
    want(x, p.events(slot));
  }
  schedule(p);
}

void Engine::schedule(Propagator& propagator) {
  if (propagator.scheduled_) return;
  propagator.scheduled_ = true;
  queues_[propagator.priority_].push_back(&propagator);
}

void Engine::scheduleAll() {
  set(cutShort_, 0);
  for (const auto& propagator : propagators_) schedule(*propagator);
}

bool Engine::tally(Activity& activity, auto call) {
  const uint64_t before = removals();
  const bool consistent = call();
  ++activity.calls;
  activity.removals += removals() - before;
  work_.add(Work::kPerCall);
  return consistent;
}

// A propagator has failed if it says so, or if one of its changes did.
inline bool Engine::run(Propagator& p, auto call) {
  const uint64_t before = failures();
  running_ = &p;
  const bool consistent = tally(*p.activity_, call);
  if (failures() > before) return false;
  if (!consistent) return fail({p.id(), Cause::kNoHint});
  return true;
}

// The cheapest reasoning goes first: the clauses, then the news of one changed variable, then one
// scheduled propagator.
bool Engine::propagate() {
  const Time first = now();
  auto& [cheap, costly] = queues_;
  bool consistent = !refuted();
  ++round_;
  while (consistent) {
    work_.breathe();
    if (literals().hasPending())
      consistent = tally(clauseActivity_, [&] { return clauses_.propagate(); });
    else if (hasNews()) consistent = announce();
    else if (!cheap.empty()) consistent = runNext(cheap);
    else if (!costly.empty()) consistent = runNext(costly);
    else break;
  }
  running_ = nullptr;
  work_.add(Work::kPerNode + Work::kPerChange * (now() - first));
  return consistent;
}

bool Engine::announce() {
  const News news = takeNews();
  work_.add(Work::kPerAnnouncement + subscriptions_[news.var].size());
  for (const Subscription& s : subscriptions_[news.var]) {
    if ((s.events & news.events) == 0) continue;
    if (!run(*s.propagator, [&] { return s.propagator->notify(s.slot); })) return false;
  }
  return true;
}

// Long sweeps at the root alternate in direction, so that bounds cross a whole chain x < y < z ...
// in two of them.
bool Engine::runNext(std::deque<Propagator*>& queue) {
  if (level() == 0 && queue.size() > kLongQueue) --leftInSweep_;
  if (leftInSweep_ == 0) {
    std::ranges::reverse(queue);
    leftInSweep_ = queue.size();
  }
  Propagator& p = *queue.front();
  queue.pop_front();
  p.scheduled_ = false;
  if (creeps(p)) {
    set(cutShort_, 1);
    return true;
  }
  work_.add(p.effort());
  return run(p, [&] { return p.propagate(); });
}

// Counts one more run in this round.
inline bool Engine::creeps(Propagator& p) {
  p.runs_ = p.round_ == round_ ? p.runs_ + 1 : 1;
  p.round_ = round_;
  if (p.runs_ <= kMostRuns + p.arity()) return false;
  return std::ranges::any_of(p.scope(), [&](Var x) { return domain(x).size > kLongestCreep; });
}

void Engine::backtrack(int target) {
  if (target >= level()) return;
  undo(target);
  for (std::deque<Propagator*>& queue : queues_) {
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
  set(deepestRefutation_, level - 1);
  post(!explored, {Cause::kRefutation});
}

vector<Var> Engine::conflictScope() const {
  const Cause cause = conflict().cause;
  if (cause.isPropagator()) return propagators_[cause.source]->scope();
  vector<Var> scope;
  if (cause.source != Cause::kClause) return scope;
  for (const Lit lit : clauses_.literals(cause.hint)) scope.push_back(literals().atom(lit).var);
  return scope;
}

}  // namespace mini
