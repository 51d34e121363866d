// Pairwise differences see no pigeonhole, and allDifferent does. A clique is grown greedily from
// each variable in the graph of "cannot be equal", within a fixed budget of steps. Those that are
// short of values get an allDifferent.
#include <map>

#include "extras/presolve/graph.h"
#include "extras/presolve/passes.h"

namespace mini {
namespace {

constexpr int kMostTuples = 5000;
constexpr Value kMostCommonValues = 100;

bool forbidsEqualValues(const Problem& problem, const Primitive& p) {
  if (const auto* sum = p.as<flat::Linear>()) return sum->isDifference() && !sum->holdsAt(0);
  const auto* extension = p.as<flat::Extension>();
  if (extension == nullptr) return false;
  const Table& table = *extension->table;
  if (table.arity() != 2 || table.size() > kMostTuples) return false;
  const IntSet common = problem.domains[extension->columns[0]] &
                        problem.domains[extension->columns[1]];
  if (common.size() == 0 || common.size() > kMostCommonValues) return false;
  return none_of(common.values(), [&](Value v) { return table.admits(std::array{v, v}); });
}

// In list[i] = 1 and list[j] = 2, i and j must differ.
void addPositions(const Problem& problem, Graph& graph) {
  std::map<vector<int>, vector<const flat::Element*>> byList;
  for (const Primitive& p : problem.primitives) {
    const auto* element = p.as<flat::Element>();
    if (element == nullptr || ssize(element->items) > kMostCommonValues) continue;
    if (problem.domains[element->result].size() == 1) byList[element->items].push_back(element);
  }
  const auto resultOf = [&](const flat::Element* p) { return problem.domains[p->result].min(); };
  for (const auto& [list, elements] : byList) {
    if (elements.size() > list.size()) continue;
    for (const flat::Element* p : elements)
      for (const flat::Element* q : elements)
        if (resultOf(p) != resultOf(q) && p->index != q->index) graph[p->index].push_back(q->index);
  }
}

Graph differenceGraph(const Problem& problem, Budget& budget) {
  Graph graph(problem.variables());
  for (const Primitive& p : problem.primitives) {
    budget.spend(1);
    if (!forbidsEqualValues(problem, p)) continue;
    const vector<int> xy = p.scope();
    if (xy[0] == xy[1]) continue;
    graph[xy[0]].push_back(xy[1]);
    graph[xy[1]].push_back(xy[0]);
  }
  addPositions(problem, graph);
  for (vector<int>& neighbours : graph) neighbours = distinct(neighbours);
  return graph;
}

}  // namespace

Cliques findCliques(const Problem& problem, Budget& budget) {
  const Graph graph = differenceGraph(problem, budget);
  Cliques cliques;
  for (int x = 0; x < ssize(graph); ++x) {
    if (graph[x].size() >= 2) cliques.insert(growClique(graph, {x}, graph[x], budget));
  }
  return cliques;
}

void recoverCliques(Problem& problem, Budget& budget) {
  for (const vector<int>& clique : findCliques(problem, budget)) {
    if (clique.size() < 3 || ssize(clique) < problem.valuesOf(clique).size() / 4 * 3) continue;
    problem.primitives.push_back({.form = flat::AllDifferent{clique}, .role = Role::Implied});
  }
}

}  // namespace mini
