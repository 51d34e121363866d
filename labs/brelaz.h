// Brélaz's rule for colouring a graph (1979). docs/labs.md sets the task, and `make lab-heuristic`
// judges it.
#pragma once

#include <mini.h>
#include <mini_extend.h>

namespace mini {

// Vertex v has the variable colours[v], and is joined to the vertices neighbours[v].
struct ColouredGraph {
  vector<Var> colours;
  vector<vector<int>> neighbours;
};

// The vertex to colour next, or nothing if all are coloured. Of equally good ones, the first. So
// far it takes the first uncoloured one. Of use: engine.domain(x).size.
inline optional<int> brelaz(const Engine& engine, const ColouredGraph& graph) {
  for (int v = 0; v < ssize(graph.colours); ++v)
    if (!engine.domain(graph.colours[v]).fixed()) return v;
  return nullopt;
}

}  // namespace mini
