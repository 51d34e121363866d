// At each time, the heights of the running tasks add up to at most the limit. docs/labs.md sets the
// task, and `make lab-timetable` judges it.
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

  // Returns false on failure. So far it only fails on a task that is too high by itself.
  // Of use: domain(slot).min, domain(slot).max, setMin(slot, v) and setMax(slot, v).
  bool propagate() override {
    return all_of(slots(),
                  [&](int task) { return lengths_[task] == 0 || heights_[task] <= limit_; });
  }

 private:
  vector<Value> lengths_;
  vector<Value> heights_;
  Value limit_;
};

}  // namespace mini
