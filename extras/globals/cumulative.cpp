// cumulative: at each time, the heights of the tasks that are running add up to a load within the
// limit.
#include <map>

#include "extras/globals/globals.h"
#include "model/interval.h"

namespace mini::globals {
namespace {

constexpr Value kTimesPerTask = 8;  // a literal on a time is far cheaper than on two tasks

struct Task {
  Expr origin;
  Expr length;
  Expr height;
};

bool mayBeNegative(const Lowering& out, const Task& task) {
  return out.domainOf(task.height).min() < 0;
}

Expr loadAt(Lowering& out, const vector<Task>& tasks, const Expr& time) {
  List terms;
  for (const auto& [origin, length, height] : tasks) {
    const Expr runs = literalOf(out, origin <= time && time < origin + length);
    if (!isConstant(runs) || runs.value == 1) terms.push_back(height * runs);
  }
  return join(Op::Add, terms);
}

// Two tasks that are too high together come one after the other.
void separatePairs(Lowering& out, const vector<Task>& tasks, Value most) {
  for (size_t i = 0; i < tasks.size(); ++i) {
    for (size_t j = 0; j < i; ++j) {
      const Task& a = tasks[i];
      const Task& b = tasks[j];
      if (out.domainOf(a.height).min() + out.domainOf(b.height).min() <= most) continue;
      requireAny(out, {a.origin + a.length <= b.origin, b.origin + b.length <= a.origin,
                       a.length <= 0, b.length <= 0});
    }
  }
}

struct Cumulative {
  List origins;
  List lengths;
  List ends;  // or none
  List heights;
  Condition limit;

  bool holds(const Solution& s) const {
    std::map<Value, Value> changes;  // of the load, by time
    for (size_t i = 0; i < origins.size(); ++i) {
      const Value start = s[origins[i]];
      const Value end = start + s[lengths[i]];
      if (!ends.empty() && s[ends[i]] != end) return false;
      if (end <= start) continue;
      changes[start] += s[heights[i]];
      changes[end] -= s[heights[i]];
    }
    Value load = 0;
    for (const auto& [time, change] : changes) {
      load += change;
      if (!passes(load, limit, s)) return false;
    }
    return passes(0, limit, s);
  }

  // A sum for each time of a short horizon, which is as strong as the time-table propagator; and
  // else one for each moment at which the load can rise. So the size is at most a multiple of
  // tasks^2 (Schutt, Feydy, Stuckey and Wallace, CP 2009).
  void lower(Lowering& out) const {
    vector<Task> tasks;
    Range horizon = interval::kEmpty;
    for (size_t i = 0; i < origins.size(); ++i) {
      const Task task = {out.named(origins[i]), out.named(lengths[i]), out.named(heights[i])};
      if (!ends.empty()) out.require(task.origin + task.length == ends[i]);
      if (out.domainOf(task.height).hull() == Range{0, 0}) continue;
      const Range starts = out.domainOf(task.origin).hull();
      horizon = interval::hull(horizon,
                               {starts.lo, starts.hi + out.domainOf(task.length).max() - 1});
      tasks.push_back(task);
    }
    out.require(limit.on(0));
    if (horizon.size() <= kTimesPerTask * ssize(tasks)) limitEachTime(out, tasks, horizon);
    else limitEachRise(out, tasks);
    const Value most = out.domainOf(out.named(limit.operands()[0])).max() -
                       (limit.op() == Op::Lt ? 1 : 0);
    if (none_of(tasks, [&](const Task& task) { return mayBeNegative(out, task); }))
      separatePairs(out, tasks, most);
  }

  void limitEachTime(Lowering& out, const vector<Task>& tasks, Range horizon) const {
    out.reserve(Int128{ssize(tasks)} * horizon.size());
    for (Value time = horizon.lo; time <= horizon.hi; ++time)
      out.require(limit.on(loadAt(out, tasks, time)));
  }

  void limitEachRise(Lowering& out, const vector<Task>& tasks) const {
    out.reserve(Int128{ssize(tasks)} * ssize(tasks));
    for (const Task& task : tasks) {
      out.require(limit.on(loadAt(out, tasks, task.origin)));
      if (mayBeNegative(out, task))
        out.require(limit.on(loadAt(out, tasks, task.origin + task.length)));
    }
  }
};

}  // namespace

CustomConstraint readCumulative(const Node& node) {
  node.expect("", "origins lengths ends heights condition");
  const List origins = node.required("origins").items();
  const Cumulative c = {
      .origins = origins,
      .lengths = node.required("lengths").items(origins.size()),
      .ends = node.hasChild("ends") ? node.required("ends").items(origins.size()) : List(),
      .heights = node.required("heights").items(origins.size()),
      .limit = upperLimitOf(node)};
  return make(node, {c.origins, c.lengths, c.ends, c.heights, c.limit.operands()}, c);
}

}  // namespace mini::globals
