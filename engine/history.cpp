#include "engine/history.h"

namespace mini {

void History::addVariable(bool fixed) {
  fixedSince_.push_back(fixed ? kAtRoot : kNever);
  records_.emplace_back();
}

void History::noteWideHole(Var x, Index a, Time time) {
  if (time == kNever) wideHoles_.erase({x, a});
  else wideHoles_[{x, a}] = time;
}

Time History::wideHoleSince(Var x, Index a) const {
  const auto hole = wideHoles_.find({x, a});
  return hole == wideHoles_.end() ? kNever : hole->second;
}

vector<Index> History::holesBetween(Var x, Index lo, Index hi, Time before) const {
  vector<Index> found;
  const vector<Time>& holes = records_[x].holes;
  for (Index a = lo; a <= hi && !holes.empty(); ++a)
    if (holes[a] < before) found.push_back(a);
  const auto end = wideHoles_.upper_bound({x, hi});
  for (auto hole = wideHoles_.lower_bound({x, lo}); hole != end && holes.empty(); ++hole)
    if (hole->second < before) found.push_back(hole->first.second);
  return found;
}

Time History::since(Atom atom, const Domain& d) const {
  const auto [x, rel, a] = atom;
  if (d.twoValued()) return atom.holdsFor(0) && atom.holdsFor(1) ? kAtRoot : fixedSince_[x];
  if (rel == Rel::Eq) return fixedSince_[x];
  if (rel == Rel::Ne) {
    if (a < 0) return kAtRoot;
    if (holeSince(x, a) != kNever) return holeSince(x, a);
    atom = a < d.lo ? Atom{x, Rel::Ge, a + 1} : Atom{x, Rel::Le, a - 1};
  }
  const vector<Bounds>& bounds = records_[x].bounds;
  const auto wasOpen = [&](const Bounds& old) {
    return !atom.holdsFor(atom.rel == Rel::Ge ? old.lo : old.hi);
  };
  const auto firstTrue = std::ranges::partition_point(bounds, wasOpen);
  return firstTrue == bounds.begin() ? kAtRoot : std::prev(firstTrue)->until;
}

History::Bounds History::boundsBefore(Time time, Var x, const Domain& d) const {
  if (d.twoValued() && fixedSince_[x] >= time) return {time, 0, 1, 2};
  const vector<Bounds>& bounds = records_[x].bounds;
  const auto then = std::ranges::lower_bound(bounds, time, {}, &Bounds::until);
  return then == bounds.end() ? Bounds{time, d.lo, d.hi, d.size} : *then;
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

}  // namespace mini
