// Judges timetable.h, on up to three tasks.
#include <timetable.h>

#include "labs/judges/trial.h"

namespace {

using namespace mini;

constexpr Range kStarts = {1, 4};  // not from 0, so that mistaking an index for a value shows

struct Resource {
  vector<Value> lengths;
  vector<Value> heights;
  Value limit;

  // Whether the task, at that start, overloads the resource with the others' compulsory parts.
  bool clashes(size_t task, Value start, const Domains& starts) const {
    for (Value time = start; time < start + lengths[task]; ++time) {
      Value load = heights[task];
      for (size_t i = 0; i < starts.size(); ++i)
        if (i != task && *starts[i].rbegin() <= time && time < *starts[i].begin() + lengths[i])
          load += heights[i];
      if (load > limit) return true;
    }
    return false;
  }

  string leftover(const Domains& starts) const {
    for (size_t task = 0; task < starts.size(); ++task)
      for (const Value start : {*starts[task].begin(), *starts[task].rbegin()})
        if (clashes(task, start, starts))
          return cat("lets x", task, " start at ", start,
                     ", where the compulsory parts leave it no room");
    return "";
  }
};

Exercise exerciseOn(const Resource& r) {
  const auto pointOf = [](Value start) { return std::set{start}; };
  return {.statement = cat("The lengths are ", spelt(r.lengths, "(", ")"), ", the heights ",
                           spelt(r.heights, "(", ")"), " and the limit ", r.limit, "."),
          .variables = static_cast<int>(r.lengths.size()),
          .values = kStarts,
          .holds = [=](const Tuple& t) { return r.leftover(mapped(t, pointOf)).empty(); },
          .post =
              [=](Engine& engine, const vector<Var>& xs) {
                engine.add<Timetable>(xs, r.lengths, r.heights, r.limit);
              },
          .leftover = [=](const Domains& starts,
                          const auto& /*solutions*/) { return r.leftover(starts); }};
}

}  // namespace

int main() {
  const vector<Resource> resources = {{{2}, {2}, 2},
                                      {{2}, {3}, 2},
                                      {{2, 2}, {1, 1}, 1},
                                      {{3, 1}, {2, 1}, 2},
                                      {{3, 2}, {1, 2}, 3},
                                      {{2, 3, 1}, {1, 1, 1}, 2},
                                      {{3, 1, 2}, {2, 3, 1}, 3}};
  return judge(mapped(resources, exerciseOn), "the load passes the limit",
               "as strong as a time-table");
}
