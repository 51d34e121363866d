// cumulative: at each time, the heights of the tasks that are running add up to a load within the
// limit.

#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

// A task whose height may be negative lifts the limit by that much, and two more tasks fill the
// lift before and after it. Returns the lift.
Value addLifted(Lowering& out, const TaskTerms& task, Range horizon, vector<TaskTerms>& tasks) {
  const Value lift = std::max<Value>(-out.domainOf(task.height).min(), 0);
  tasks.push_back({task.start, task.length, lift == 0 ? task.height : task.height + lift});
  if (lift == 0) return 0;
  const Expr end = out.named(task.start + Expr::of(Op::Max, task.length, 0));
  tasks.push_back({horizon.lo, task.start - horizon.lo, lift});
  tasks.push_back({end, horizon.hi - end, lift});
  return lift;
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

  void lower(Lowering& out) const {
    vector<TaskTerms> stated;
    Range horizon = {0, 0};
    for (size_t i = 0; i < origins.size(); ++i) {
      const TaskTerms task = {out.named(origins[i]), out.named(lengths[i]), out.named(heights[i])};
      if (!ends.empty()) out.require(task.start + task.length == ends[i]);
      const IntSet starts = out.domainOf(task.start);
      const Value longest = out.domainOf(task.length).max();
      if (longest <= 0 || out.domainOf(task.height).hull() == Range{0, 0}) continue;
      horizon = {std::min(horizon.lo, starts.min()), std::max(horizon.hi, starts.max() + longest)};
      stated.push_back(task);
    }
    out.require(limit.on(0));
    vector<TaskTerms> tasks;
    Value shift = limit.op() == Op::Lt ? -1 : 0;
    for (const TaskTerms& task : stated) shift += addLifted(out, task, horizon, tasks);
    const Expr& most = limit.operands()[0];
    requireCumulative(out, tasks, shift == 0 ? most : most + shift);
  }
};

}  // namespace

void requireCumulative(Lowering& out, const vector<TaskTerms>& tasks, const Expr& limit) {
  if (tasks.empty()) return;
  const auto flatten = [&](const TaskTerms& task) {
    return flat::Task{out.numberOf(task.start), out.numberOf(task.length),
                      out.numberOf(task.height)};
  };
  out.add({flat::Cumulative{mapped(tasks, flatten), out.numberOf(limit)}});
}

CustomConstraint readCumulative(const Node& node) {
  node.expect("", "origins lengths ends heights condition");
  const List origins = node.required("origins").items();
  const Cumulative c = {
      .origins = origins,
      .lengths = node.required("lengths").items(origins.size()),
      .ends = node.hasChild("ends") ? node.required("ends").items(origins.size()) : List(),
      .heights = node.required("heights").items(origins.size()),
      .limit = upperLimitOf(node)};
  refuseOverflow(node, c.lengths);
  refuseOverflow(node, c.heights);
  return make({c.origins, c.lengths, c.ends, c.heights, c.limit.operands()}, c);
}

}  // namespace mini::globals
