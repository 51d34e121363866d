#pragma once

#include "extras/portfolio/budget.h"

namespace mini {

using Graph = vector<vector<int>>;  // by vertex: its neighbours, sorted

// Grows a clique greedily, and returns it sorted. The candidates must be sorted neighbours of all
// its members. Each step takes the one that leaves the most candidates, and is charged to `budget`.
inline vector<int> growClique(const Graph& graph, vector<int> clique, vector<int> candidates,
                              Budget& budget) {
  while (!candidates.empty() && !budget.isSpent()) {
    int chosen = candidates[0];
    vector<int> mostLeft;
    vector<int> left;
    for (const int x : candidates) {
      if (mostLeft.size() + 1 == candidates.size() || budget.isSpent()) break;
      left.clear();
      ranges::set_intersection(candidates, graph[x], std::back_inserter(left));
      budget.spend(ssize(candidates) + ssize(graph[x]));
      if (left.size() <= mostLeft.size()) continue;
      chosen = x;
      mostLeft = left;
    }
    clique.push_back(chosen);
    candidates = mostLeft;
  }
  return distinct(clique);
}

}  // namespace mini
