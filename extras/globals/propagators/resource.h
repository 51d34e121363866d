// What the filters of a cumulative share. They see each task at its least length and height, which
// it uses at any rate. Each rule is written for earliest starts; on the *mirrored* tasks, where
// time runs backwards, it moves the latest ends.
#pragma once

#include "extras/globals/propagators/paced.h"
#include "extras/globals/propagators/profile.h"

namespace mini {

struct TaskBounds {
  Value est;  // earliest start
  Value lst;  // latest start
  Value length;
  Value height;
  int number;
  bool isMirrored = false;

  Value ect() const { return est + length; }  // earliest completion
  Value lct() const { return lst + length; }  // latest completion
  bool isPresent() const { return length > 0 && height > 0; }
  TaskBounds mirrored() const { return {-lct(), -ect(), length, height, number, !isMirrored}; }

  // Its *compulsory part* is from lst to ect: it runs then, wherever it starts.
  Plateau compulsoryPart() const { return {lst, ect(), height}; }
  bool covers(Value from, Value to) const { return lst <= from && to <= ect(); }
};

// Its scope is that of the primitive. No height, and no limit, may be negative.
class ResourcePropagator : public PacedPropagator {
 public:
  ResourcePropagator(Engine& engine, History& history, const char* name, vector<Var> scope,
                     bool adaptive)
      : PacedPropagator(engine, name, std::move(scope), adaptive), history_(history) {}

  Event events(int slot) const override { return slot % kParts == kStart ? kBounds : kMinRose; }

 protected:
  enum Part : std::uint8_t { kStart, kLength, kHeight, kParts };

  Var varOf(const TaskBounds& task, Part part) const { return var(kParts * task.number + part); }
  Var limit() const { return scope().back(); }
  Value capacityBefore(Time time) const { return boundsBefore(time, arity() - 1).second; }

  vector<TaskBounds> tasksBefore(Time time, bool mirrored = false) const {
    vector<TaskBounds> tasks(arity() / kParts);
    for (int i = 0; i < ssize(tasks); ++i) {
      const auto [est, lst] = boundsBefore(time, kParts * i + kStart);
      const Value length = std::max<Value>(boundsBefore(time, kParts * i + kLength).first, 0);
      const TaskBounds task = {est, lst, length, boundsBefore(time, kParts * i + kHeight).first, i};
      tasks[i] = mirrored ? task.mirrored() : task;
    }
    engine().work().add(kStepsPerTask * tasks.size());
    return tasks;
  }

  Atom startsFrom(const TaskBounds& task, Value time) const {
    const Var start = varOf(task, kStart);
    return task.isMirrored ? engine().atMost(start, -time - task.length)
                           : engine().atLeast(start, time);
  }
  Atom startsBy(const TaskBounds& task, Value time) const { return !startsFrom(task, time + 1); }

  // The least time from which the task must start, for that bound on its start to hold.
  Value timeOf(const TaskBounds& task, Atom bound) const {
    const Domain& d = engine().domain(bound.var);
    if (task.isMirrored) return 1 - d.value(bound.index + 1) - task.length;
    return d.value(bound.index - 1) + 1;
  }

  void citeSize(const TaskBounds& task, Reason& reason) const {
    for (const auto& [part, least] : {pair(kLength, task.length), pair(kHeight, task.height)})
      if (engine().domain(varOf(task, part)).capacity > 1)
        reason.push_back(engine().atLeast(varOf(task, part), least));
  }

  // That the task spends at least so much time between `from` and `to`.
  void citeOverlap(const TaskBounds& task, Value from, Value to, Value overlap,
                   Reason& reason) const {
    reason.push_back(startsFrom(task, from + overlap - task.length));
    reason.push_back(startsBy(task, to - overlap));
    citeSize(task, reason);
  }

 private:
  static constexpr int kStepsPerTask = 6;

  History& history_;

  pair<Value, Value> boundsBefore(Time time, int slot) const {
    const Domain& d = domain(slot);
    if (time == engine().now() || d.capacity == 1) return {d.min, d.max};
    const Past then = history_.past(var(slot), time);
    return {then.value(then.lo), then.value(then.hi)};
  }
};

}  // namespace mini
