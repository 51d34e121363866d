#include "extras/globals/propagators/history.h"

namespace mini {

History::History(Engine& engine) : engine_(engine) {
  engine.readers().push_back(this);
  update();
}

// So the gaps of a new variable are read before any decision can hide them.
bool History::atFixpoint() {
  if (engine_.level() == 0) update();
  return true;
}

void History::noteGaps(Var x) {
  const Domain& d = engine_.domain(x);
  if (!d.listed() || d.size == d.hi - d.lo + 1) return;
  for (Index a = d.lo; a <= d.hi; ++a)
    if (!testBit(d.bits, a)) noteHole(x, a, kAtRoot);
}

// A new variable is taken to be fixed since the root, until some change says otherwise.
void History::readTo(Time end) {
  const Var firstNew = narrow(records_.size());
  fixedSince_.resize(engine_.variables(), kAtRoot);
  records_.resize(engine_.variables());
  for (Var x = firstNew; x < engine_.variables(); ++x) noteGaps(x);
  for (; next_ < end; ++next_) {
    const Change& change = engine_.trail()[next_];
    note(change, change.level == 0 ? kAtRoot : next_);
  }
}

inline void History::note(const Change& change, Time time) {
  const auto [x, rel, a] = change.atom;
  const bool twoValued = engine_.domain(x).twoValued();
  if (twoValued || rel == Rel::Eq) fixedSince_[x] = time;
  if (!twoValued && rel == Rel::Ne) noteHole(x, a, time);
  if (time == kAtRoot) {
    if (!records_[x].changedAtRoot) changedAtRoot_.push_back(x);
    records_[x].changedAtRoot = true;
    return;
  }
  if (!twoValued && rel != Rel::Ne)
    records_[x].bounds.push_back({time, change.oldLo, change.oldHi});
  if (change.cause.source == Cause::kRefutation) refutations_.push_back(change.level);
}

// A time of kNever takes the note back.
inline void History::noteHole(Var x, Index a, Time time) {
  const Domain& d = engine_.domain(x);
  vector<Time>& holes = records_[x].holes;
  if (d.listed() && holes.empty()) holes.resize(d.capacity, kNever);
  if (d.listed()) holes[a] = time;
  else if (time == kNever) unlistedHoles_.erase({x, a});
  else unlistedHoles_[{x, a}] = time;
}

// The changes of the root are read now, since they are about to be dropped.
void History::rewind(Time length) {
  if (engine_.level() == 0) update();
  for (; next_ > length && engine_.level() > 0; --next_) {
    const Change& change = engine_.trail()[next_ - 1];
    const auto [x, rel, a] = change.atom;
    if (change.cause.source == Cause::kRefutation) refutations_.pop_back();
    if (engine_.domain(x).twoValued()) continue;
    if (rel == Rel::Ne) noteHole(x, a, kNever);
    else records_[x].bounds.pop_back();
  }
  next_ = std::min(next_, length);
}

Time History::sinceRemoved(Var x, Index a) const {
  if (a < 0) return kAtRoot;
  if (const Time time = holeSince(x, a); time != kNever) return time;
  return sinceBounded(a < engine_.domain(x).lo ? Atom{x, Rel::Ge, a + 1} : Atom{x, Rel::Le, a - 1});
}

Time History::sinceBounded(Atom bound) const {
  const vector<Bounds>& bounds = records_[bound.var].bounds;
  const auto wasOpen = [&](const Bounds& old) {
    return !bound.holdsFor(bound.rel == Rel::Ge ? old.lo : old.hi);
  };
  const auto firstTrue = std::ranges::partition_point(bounds, wasOpen);
  return firstTrue == bounds.begin() ? kAtRoot : std::prev(firstTrue)->until;
}

Time History::unlistedHoleSince(Var x, Index a) const {
  const auto hole = unlistedHoles_.find({x, a});
  return hole == unlistedHoles_.end() ? kNever : hole->second;
}

vector<Index> History::holesBetween(Var x, Index lo, Index hi, Time before) const {
  vector<Index> found;
  const vector<Time>& holes = records_[x].holes;
  for (Index a = lo; a <= hi && !holes.empty(); ++a)
    if (holes[a] < before) found.push_back(a);
  const auto end = unlistedHoles_.upper_bound({x, hi});
  for (auto hole = unlistedHoles_.lower_bound({x, lo}); hole != end; ++hole)
    if (hole->second < before) found.push_back(hole->first.second);
  return found;
}

Past History::past(Var x, Time time) {
  update();
  const Domain& d = engine_.domain(x);
  Past then = {*this, d, x, time, d.lo, d.hi};
  if (d.twoValued() && fixedSince_[x] >= time) {
    then.lo = 0;
    then.hi = 1;
  }
  const vector<Bounds>& bounds = records_[x].bounds;
  const auto old = std::ranges::lower_bound(bounds, time, {}, &Bounds::until);
  if (old != bounds.end()) {
    then.lo = old->lo;
    then.hi = old->hi;
  }
  return then;
}

int History::deepestRefutation() {
  update();
  return refutations_.empty() ? 0 : refutations_.back();
}

vector<Var> History::takeChangedAtRoot() {
  for (const Var x : changedAtRoot_) records_[x].changedAtRoot = false;
  return std::exchange(changedAtRoot_, {});
}

void Past::describe(Reason& reason) const {
  if (fixed()) {
    reason.push_back({var, Rel::Eq, lo});
    return;
  }
  reason.push_back(lower());
  reason.push_back(upper());
  for (const Index a : history.holesBetween(var, lo, hi, time)) reason.push_back({var, Rel::Ne, a});
}

Past Propagator::past(int slot, const Inference& inference) const {
  return inference.history->past(var(slot), inference.time);
}

}  // namespace mini
