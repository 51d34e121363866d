#include "extras/portfolio/scheduler.h"

#include "extras/local_search/list_schedule.h"
#include "model/tasks.h"

namespace mini {

constexpr int kStepsPerChainedTask = 40;

vector<Var> startsOf(const Problem& problem) {
  vector<Var> starts;
  for (const Primitive& p : problem.primitives)
    if (p.kind == Primitive::Kind::Cumulative)
      for (const TaskVars task : tasksOf(p)) starts.push_back(task.start);
  return distinct(starts);
}

Scheduler::Scheduler(Toolbox& toolbox, const Recipe& recipe)
    : Lns(toolbox, recipe, startsOf(toolbox.context().problem), [this] { return earliestFirst(); }),
      order_(engine().add<KeptOrder>()), putOff_(context().problem.variables(), -1) {
  for (const Primitive& p : context().problem.primitives)
    if (p.kind == Primitive::Kind::Cumulative) resources_.push_back(&p);
}

void Scheduler::step() {
  ranges::fill(putOff_, -1);
  engine().work().add(putOff_.size() / 4 + kStepsPerChainedTask * items().size());
  if (!hasListed_) {
    hasListed_ = true;
    if (const auto values = listSchedule(context().problem, engine(), items()))
      searcher().propose(*values, items());
  } else if (!context().incumbent.exists()) {
    searcher().explore(RestartPolicy::Geometric);
  } else {
    if (sortedAt_ < context().incumbent.count())
      ranges::sort(items(), {}, [&](Var x) { return bestOf(x); });
    sortedAt_ = context().incumbent.count();
    Lns::step();
  }
}

// The neighbourhood needs a level of its own, so the first task that could move stays where it is.
Mac::Outcome Scheduler::searchAround(const std::set<Var>& freed) {
  const auto asInBest = [&](Var x) { return Atom{x, Rel::Eq, context().incumbent[x]}; };
  const auto first = ranges::find_if(
      items(), [&](Var x) { return !freed.contains(x) && engine().isOpen(asInBest(x)); });
  if (first == items().end()) return Mac::Outcome::Stopped;
  vector<Atom> kept = {asInBest(*first)};
  vector<KeptOrder::Arc> arcs;
  for (const Primitive* resource : resources_) {
    chain(*resource, freed, arcs);
    for (const auto [start, length, height] : tasksOf(*resource))
      if (!freed.contains(start)) kept.insert(kept.end(), {asInBest(length), asInBest(height)});
  }
  order_.keep(arcs);
  return searcher().runWithin(kept, kConflictsPerStep, [&] { order_.release(); });
}

// A task takes its capacity from those that ended last before it, and then from what is unused.
void Scheduler::chain(const Primitive& resource, const std::set<Var>& freed,
                      vector<KeptOrder::Arc>& arcs) {
  vector<TaskVars> tasks = tasksOf(resource);
  engine().work().add(kStepsPerChainedTask * tasks.size());
  std::erase_if(tasks,
                [&](TaskVars t) { return freed.contains(t.start) || bestOf(t.length) <= 0; });
  ranges::sort(tasks, {}, [&](TaskVars task) { return bestOf(task.start); });
  std::multimap<Value, pair<TaskVars, Value>> givers;  // by end: a task, and what it has left
  for (const TaskVars task : tasks) {
    const auto running = givers.upper_bound(bestOf(task.start));
    for (Value needed = bestOf(task.height); needed > 0 && running != givers.begin();) {
      auto& [giver, left] = std::prev(running)->second;
      arcs.push_back({giver.start, task.start, bestOf(giver.length)});
      const Value taken = std::min(needed, left);
      needed -= taken;
      left -= taken;
      if (left == 0) givers.erase(std::prev(running));
    }
    if (bestOf(task.height) > 0)
      givers.insert({bestOf(task.start) + bestOf(task.length), {task, bestOf(task.height)}});
  }
}

optional<Atom> Scheduler::earliestFirst() {
  engine().work().add(items().size());
  const auto urgencyOf = [&](Var x) {
    const Domain& d = engine().domain(x);
    return std::tuple(d.fixed(), d.lo == putOff_[x], d.min, d.max);
  };
  const Var x = ranges::min(items(), {}, urgencyOf);
  const Domain& d = engine().domain(x);
  if (d.fixed()) return nullopt;
  putOff_[x] = d.lo + 1;
  return Atom{x, Rel::Le, d.lo};
}

}  // namespace mini
