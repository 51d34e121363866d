#include "extras/primitives/globals.h"

namespace mini {

vector<int> flat::Cumulative::scope() const {
  vector<int> vars;
  for (const auto [start, length, height] : tasks) vars.insert(vars.end(), {start, length, height});
  return appended(std::move(vars), limit);
}

vector<int> flat::NoOverlap::scope() const {
  vector<int> vars;
  for (const auto [start, length] : std::views::join(boxes))
    vars.insert(vars.end(), {start, length});
  return vars;
}

vector<int> flat::DistinctLists::scope() const {
  vector<int> vars;
  ranges::copy(std::views::join(lists), std::back_inserter(vars));
  return vars;
}

bool isMachine(const Problem& problem, const flat::Cumulative& cumulative) {
  const IntSet& limit = problem.domains[cumulative.limit];
  return all_of(cumulative.tasks, [&](flat::Task task) {
    const IntSet& height = problem.domains[task.height];
    return height.min() > limit.max() / 2 && height.max() <= limit.min();
  });
}

}  // namespace mini
