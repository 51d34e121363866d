// A neighbourhood of a schedule keeps the order of most tasks, not their times (Godard, Laborie and
// Nuijten, ICAPS 2005): each of those waits for the ones whose capacity it took over. The
// precedences hold only within the neighbourhood, so this propagator does nothing at the root or
// without any. A call is one sweep over them each way.
#pragma once

#include "engine/propagator.h"
#include "extras/primitives/globals.h"

namespace mini {

class KeptOrder : public Propagator {
 public:
  KeptOrder(Engine& engine, vector<Var> starts)
      : Propagator(engine, "kept-order", std::move(starts), kCostly) {}

  // Orders these tasks of one resource as they are in a schedule, which is by variable. A task
  // takes its capacity from those that ended last before it, and then from what is unused.
  void keep(vector<flat::Task> tasks, const vector<Value>& schedule) {
    ranges::sort(tasks, {}, [&](flat::Task task) { return schedule[task.start]; });
    std::multimap<Value, pair<flat::Task, Value>> givers;  // by end: a task, and what it has left
    for (const flat::Task task : tasks) {
      const auto [start, length, height] = task;
      if (schedule[length] <= 0 || schedule[height] <= 0) continue;
      const auto running = givers.upper_bound(schedule[start]);
      for (Value needed = schedule[height]; needed > 0 && running != givers.begin();) {
        auto& [giver, left] = std::prev(running)->second;
        arcs_.insert({schedule[start], {giver.start, start, schedule[giver.length]}});
        const Value taken = std::min(needed, left);
        needed -= taken;
        left -= taken;
        if (left == 0) givers.erase(std::prev(running));
      }
      givers.insert({schedule[start] + schedule[length], {task, schedule[height]}});
    }
  }
  void release() { arcs_.clear(); }

  Event events(int /*slot*/) const override { return kBounds; }
  bool notify(int /*slot*/) override { return arcs_.empty() || schedule(); }
  Index effort() const override { return kStepsPerArc * ssize(arcs_); }

  bool propagate() override {
    if (engine().level() == 0) return true;
    for (const auto& [first, second, lag] : std::views::values(arcs_))
      if (!post(engine().atLeast(second, engine().domain(first).min + lag), 0)) return false;
    for (const auto& [first, second, lag] : std::views::reverse(std::views::values(arcs_)))
      if (!post(engine().atMost(first, engine().domain(second).max - lag), 0)) return false;
    return true;
  }

 private:
  static constexpr int kStepsPerArc = 8;

  struct Arc {
    Var first;
    Var second;
    Value lag;  // by which the second is later, at least
  };

  std::multimap<Value, Arc> arcs_;  // by the time of the second in the schedule
};

}  // namespace mini
