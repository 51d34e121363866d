// Presolve: pairwise differences see no pigeonhole, and allDifferent does. A clique is grown greedily from each
// variable in the graph of "cannot be equal", within a fixed budget of steps.
#pragma once

#include "model/problem.h"

namespace mini::cliques {

using Graph = vector<vector<int>>;

inline bool forbidsEqualValues(const Problem& problem, const Primitive& p) {
  if (p.isDifference()) return p.op == Op::Ne ? p.constant == 0 : p.op == Op::Eq ? p.constant != 0 : p.constant < 0;
  if (!p.table || p.vars.size() != 2 || p.table->size() > 5000) return false;
  const IntSet common = problem.domains[p.vars[0]] & problem.domains[p.vars[1]];
  const auto isAdmitted = [&](Value v) { return p.table->admits(std::array{v, v}); };
  return common.size() > 0 && common.size() <= 100 && none_of(common.values(), isAdmitted);
}

inline Graph differenceGraph(const Problem& problem) {
  Graph graph(problem.domains.size());
  for (const Primitive& p : problem.primitives) {
    problem.poll();
    if (!forbidsEqualValues(problem, p) || p.vars[0] == p.vars[1]) continue;
    for (const int i : {0, 1}) graph[p.vars[i]].push_back(p.vars[1 - i]);
  }
  for (vector<int>& neighbours : graph) neighbours = distinct(neighbours);
  return graph;
}

// Each step takes the candidate that leaves the most candidates.
inline vector<int> grow(const Graph& graph, int seed, Value& budget) {
  vector<int> clique = {seed}, best, rest;
  for (vector<int> candidates = graph[seed]; !candidates.empty() && budget > 0; candidates = exchange(best, {})) {
    clique.push_back(candidates[0]);
    for (auto x = candidates.begin(); x != candidates.end() && best.size() + 1 < candidates.size() && budget > 0; ++x) {
      rest.clear();
      ranges::set_intersection(candidates, graph[*x], std::back_inserter(rest));
      budget -= ssize(candidates) + ssize(graph[*x]);
      if (rest.size() > best.size()) std::tie(clique.back(), best) = pair(*x, rest);
    }
  }
  return distinct(clique);
}

// Returns the cliques, and adds allDifferent on those that are short of values.
inline std::set<vector<int>> recover(Problem& problem) {
  const Graph graph = differenceGraph(problem);
  std::set<vector<int>> cliques;
  Value budget = 30'000'000;
  for (int x = 0; x < ssize(graph); ++x, problem.poll())
    if (graph[x].size() >= 2) cliques.insert(grow(graph, x, budget));
  for (const vector<int>& clique : cliques)
    if (clique.size() >= 3 && ssize(clique) >= problem.valuesOf(clique).size() / 4 * 3)
      problem.primitives.push_back({.kind = Primitive::kAllDifferent, .role = Primitive::kImplied, .vars = clique});
  return cliques;
}

}  // namespace mini::cliques
