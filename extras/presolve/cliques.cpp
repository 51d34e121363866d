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
  if (p.isDifference()) return !Test{0, p.op, p.constant}.holds(0);
  if (!p.table || p.vars.size() != 2 || p.table->size() > kMostTuples) return false;
  const IntSet common = problem.domains[p.vars[0]] & problem.domains[p.vars[1]];
  if (common.size() == 0 || common.size() > kMostCommonValues) return false;
  return none_of(common.values(), [&](Value v) { return p.table->admits(std::array{v, v}); });
}

// In list[i] = 1 and list[j] = 2, i and j must differ.
void addPositions(const Problem& problem, Graph& graph) {
  std::map<vector<int>, vector<const Primitive*>> byList;
  for (const Primitive& p : problem.primitives)
    if (p.isFunction(Op::At) && problem.domains[p.result()].size() == 1 &&
        p.vars.size() <= kMostCommonValues)
      byList[{p.items().begin(), p.items().end()}].push_back(&p);
  const auto resultOf = [&](const Primitive* p) { return problem.domains[p->result()].min(); };
  for (const auto& [list, elements] : byList) {
    if (elements.size() > list.size()) continue;
    for (const Primitive* p : elements)
      for (const Primitive* q : elements)
        if (resultOf(p) != resultOf(q) && p->index() != q->index())
          graph[p->index()].push_back(q->index());
  }
}

Graph differenceGraph(const Problem& problem, Budget& budget) {
  Graph graph(problem.variables());
  for (const Primitive& p : problem.primitives) {
    budget.spend(1);
    if (!forbidsEqualValues(problem, p) || p.vars[0] == p.vars[1]) continue;
    graph[p.vars[0]].push_back(p.vars[1]);
    graph[p.vars[1]].push_back(p.vars[0]);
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
    problem.primitives.push_back(
        {.kind = Primitive::Kind::AllDifferent, .role = Primitive::Role::Implied, .vars = clique});
  }
}

}  // namespace mini
