// The parts of a cumulative primitive, by name.
#pragma once

#include "model/problem.h"

namespace mini {

struct TaskVars {
  int start;
  int length;
  int height;
};

inline vector<TaskVars> tasksOf(const Primitive& cumulative) {
  return mapped(numbersBelow(cumulative.groups()), [&](int i) {
    const span<const int> task = cumulative.group(i);
    return TaskVars{task[0], task[1], task[2]};
  });
}

inline Primitive cumulativeOf(const vector<TaskVars>& tasks, int limit) {
  Primitive p = {.kind = Primitive::Kind::Cumulative, .width = 3};
  for (const auto [start, length, height] : tasks)
    p.vars.insert(p.vars.end(), {start, length, height});
  p.vars.push_back(limit);
  return p;
}

inline Value capacityOf(const Problem& problem, const Primitive& cumulative) {
  return problem.domains[cumulative.vars.back()].max();
}

// True if all it says is that no two of its tasks run together.
inline bool isMachine(const Problem& problem, const Primitive& cumulative) {
  const IntSet& limit = problem.domains[cumulative.vars.back()];
  return all_of(tasksOf(cumulative), [&](TaskVars task) {
    const IntSet& height = problem.domains[task.height];
    return height.min() > limit.max() / 2 && height.max() <= limit.min();
  });
}

}  // namespace mini
