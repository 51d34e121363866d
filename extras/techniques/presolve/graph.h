#pragma once

#include "extras/techniques/portfolio/budget.h"

namespace mini {

using Graph = vector<vector<int>>;  // by vertex: its neighbours, sorted

// Grows a clique greedily, and returns it sorted. The candidates must be sorted neighbours of all
// its members. `choose` returns the next member from among them, or nothing to stop.
vector<int> growClique(vector<int> clique, vector<int> candidates, auto neighboursOf, auto choose) {
  while (!candidates.empty()) {
    const optional<int> chosen = choose(candidates);
    if (!chosen) break;
    clique.push_back(*chosen);
    ranges::set_intersection(std::exchange(candidates, {}), neighboursOf(*chosen),
                             std::back_inserter(candidates));
  }
  return distinct(clique);
}

// Each step takes the candidate that leaves the most others, and is charged to `budget`.
inline vector<int> growLargeClique(const Graph& graph, vector<int> clique, vector<int> candidates,
                                   Budget& budget) {
  const auto choose = [&](const vector<int>& open) {
    optional<int> chosen;
    size_t mostLeft = 0;
    vector<int> left;
    for (const int x : open) {
      if ((chosen && mostLeft + 1 == open.size()) || budget.isSpent()) break;
      left.clear();
      ranges::set_intersection(open, graph[x], std::back_inserter(left));
      budget.spend(ssize(open) + ssize(graph[x]));
      if (!chosen || left.size() > mostLeft) chosen = x;
      mostLeft = std::max(mostLeft, left.size());
    }
    return chosen;
  };
  return growClique(
      std::move(clique), std::move(candidates), [&](int x) { return span(graph[x]); }, choose);
}

}  // namespace mini
