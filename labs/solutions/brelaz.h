// Brélaz's rule for colouring a graph (1979): the vertex with the fewest colours left, and among
// those, the one with the most uncoloured neighbours.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

// Vertex v has the variable colours[v], and is joined to the vertices neighbours[v].
struct ColouredGraph {
  vector<Var> colours;
  vector<vector<int>> neighbours;
};

inline optional<int> brelaz(const Engine& engine, const ColouredGraph& graph) {
  const auto isUncoloured = [&](int v) { return !engine.domain(graph.colours[v]).fixed(); };
  const auto rank = [&](int v) {
    return pair(engine.domain(graph.colours[v]).size,
                -ranges::count_if(graph.neighbours[v], isUncoloured));
  };
  optional<int> best;
  for (int v = 0; v < ssize(graph.colours); ++v)
    if (isUncoloured(v) && (!best || rank(v) < rank(*best))) best = v;
  return best;
}

}  // namespace mini
