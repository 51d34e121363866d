// Pairwise differences see no pigeonhole, and allDifferent does. A clique is grown greedily from
// each variable in the graph of "cannot be equal", within a fixed budget of steps. Those that are
// short of values get an allDifferent, and so do large ones, whose differences it then replaces.

#include "extras/techniques/presolve/graph.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr int kLargestTableOfDifference = 5000;
constexpr size_t kLargeClique = 16;
constexpr Value kMostCommonValues = 100;

bool forbidsEqualValues(const FullProblem& problem, const FullPrimitive& p) {
  if (const auto* sum = p.as<flat::Linear>()) return isDifference(*sum) && !sum->holdsAt(0);
  const auto* extension = p.as<flat::Extension>();
  if (extension == nullptr) return false;
  const Table& table = *extension->table;
  if (table.arity() != 2 || table.size() > kLargestTableOfDifference) return false;
  const IntSet common = problem.domains[extension->columns[0]] &
                        problem.domains[extension->columns[1]];
  if (common.size() == 0) return problem.tuplesOver(extension->columns) == 1;  // two givens
  if (common.size() > kMostCommonValues) return false;
  return none_of(common.values(), [&](Value v) { return table.admits(std::array{v, v}); });
}

bool forbidsOnlyEqualValues(const FullPrimitive& p) {
  if (const auto* sum = p.as<flat::Linear>()) return isDisequality(*sum);
  const auto* extension = p.as<flat::Extension>();
  if (extension == nullptr || extension->table->allowed() || countDistinct(extension->columns) != 2)
    return false;
  const Table& table = *extension->table;
  const auto isEqual = [&](int row) { return table.at(row, 0) == table.at(row, 1); };
  return table.arity() == 2 && table.isSorted() &&
         all_of(std::views::iota(0, table.size()), isEqual);
}

// By variable: the number of its constraints that an allDifferent could replace.
vector<int> plainDifferences(const FullProblem& problem) {
  vector<int> counts(problem.variables());
  for (const FullPrimitive& p : problem.primitives) {
    if (!forbidsOnlyEqualValues(p)) continue;
    for (const int x : p.scope()) ++counts[x];
  }
  return counts;
}

// In list[i] = 1 and list[j] = 2, i and j must differ.
void addPositions(const FullProblem& problem, Graph& graph) {
  std::map<vector<int>, vector<const flat::Element*>> byList;
  for (const FullPrimitive& p : problem.primitives) {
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

Graph differenceGraph(const FullProblem& problem, Budget& budget) {
  Graph graph(problem.variables());
  for (const FullPrimitive& p : problem.primitives) {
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

Cliques findCliques(const FullProblem& problem, Budget& budget) {
  const Graph graph = differenceGraph(problem, budget);
  Cliques cliques;
  for (int x = 0; x < ssize(graph); ++x) {
    if (graph[x].size() >= 2) cliques.insert(growLargeClique(graph, {x}, graph[x], budget));
  }
  return cliques;
}

void recoverCliques(FullProblem& problem, Budget& budget) {
  const size_t stated = problem.primitives.size();
  const vector<int> plain = plainDifferences(problem);
  vector<vector<int>> cliquesOf(problem.variables());  // by variable, sorted
  const auto areCovered = [&](int x, int y) {
    return any_of(cliquesOf[x], [&](int i) { return ranges::binary_search(cliquesOf[y], i); });
  };
  for (const vector<int>& clique : findCliques(problem, budget)) {
    const bool isTight = ssize(clique) >= problem.valuesOf(clique).size() / 4 * 3;
    const bool isApart = clique.size() >= kLargeClique && all_of(clique, [&](int x) {
                           return cliquesOf[x].empty() && plain[x] + 1 >= ssize(clique);
                         });
    if (clique.size() < 3 || (!isTight && !isApart)) continue;
    for (const int x : clique) cliquesOf[x].push_back(narrow(problem.primitives.size()));
    problem.primitives.push_back({.form = flat::AllDifferent{clique}, .role = Role::Implied});
  }
  for (FullPrimitive& p : span(problem.primitives).first(stated))
    if (forbidsOnlyEqualValues(p) && areCovered(p.scope()[0], p.scope()[1]))
      addRole(p, Role::Unposted);
}

}  // namespace mini
