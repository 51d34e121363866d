// At each time, the heights of the running tasks add up to at most the limit. Wherever a task
// starts, it runs from its latest start to its earliest end. No other task may start or end where
// those compulsory parts leave it no room. A change schedules the propagator again, so one step for
// each bound is enough.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

class Timetable : public Propagator {
 public:
  // A slot is a task, and its variable is its start.
  Timetable(Engine& engine, const vector<Var>& starts, vector<Value> lengths, vector<Value> heights,
            Value limit)
      : Propagator(engine, "timetable", starts), lengths_(std::move(lengths)),
        heights_(std::move(heights)), limit_(limit) {}

  bool propagate() override {
    for (const int task : slots()) {
      const Value first = domain(task).min;
      for (Value time = first; time < first + lengths_[task]; ++time)
        if (!fits(task, time) && !setMin(task, time + 1)) return false;
      const Value last = domain(task).max;
      for (Value time = last; time < last + lengths_[task]; ++time)
        if (!fits(task, time) && !setMax(task, time - lengths_[task])) return false;
    }
    return true;
  }

 private:
  bool mustRun(int task, Value time) const {
    return domain(task).max <= time && time < domain(task).min + lengths_[task];
  }

  bool fits(int task, Value time) const {
    Value load = heights_[task];
    for (const int other : slots())
      if (other != task && mustRun(other, time)) load += heights_[other];
    return load <= limit_;
  }

  vector<Value> lengths_;
  vector<Value> heights_;
  Value limit_;
};

}  // namespace mini
