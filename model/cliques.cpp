// Pairwise differences see no pigeonhole, and allDifferent does. A clique is grown greedily from each variable in the
// graph of "cannot be equal", within a fixed budget of steps.
// Cliques also anchor symmetry breaking: where only differences constrain some variables, any solution can be
// relabelled so that values first appear in increasing order (Law and Lee, CP 2004).
#include <set>

#include "model/presolve.h"

namespace mini {
namespace {

using Graph = std::vector<std::vector<int>>;

bool forbidsEqualValues(const Problem& problem, const Primitive& p) {
  if (p.isDifference()) return p.op == Op::Ne ? p.constant == 0 : p.op == Op::Eq ? p.constant != 0 : p.constant < 0;
  if (p.kind != Primitive::kTable || p.vars.size() != 2 || p.table->size() > 5000) return false;
  const IntSet common = problem.domains[p.vars[0]] & problem.domains[p.vars[1]];
  const auto admitted = [&](Value v) { return p.table->admits(std::array{v, v}); };
  return !common.empty() && common.size() <= 100 && std::ranges::none_of(common.values(), admitted);
}

Graph differenceGraph(const Problem& problem) {
  Graph graph(problem.domains.size());
  const auto link = [&](int x, int y) {
    graph[x].push_back(y);
    graph[y].push_back(x);
  };
  std::map<std::vector<int>, std::vector<Term>> lookups;  // by list: the values sought in it, and their indices
  for (const Primitive& p : problem.primitives) {
    problem.poll();
    if (forbidsEqualValues(problem, p)) link(p.vars[0], p.vars[1]);
    if (p.op != Op::At || problem.domains[p.vars.back()].size() > 1) continue;
    std::vector<Term>& others = lookups[{p.vars.begin() + 1, p.vars.end() - 1}];
    const Value sought = problem.domains[p.vars.back()].min();
    for (const auto [value, index] : others) {
      if (value != sought) link(index, p.vars[0]);
    }
    if (others.size() < 500) others.push_back({sought, p.vars[0]});
  }
  for (int x = 0; x < std::ssize(graph); ++x) {
    std::ranges::sort(graph[x]);
    graph[x].erase(std::unique(graph[x].begin(), graph[x].end()), graph[x].end());
    std::erase(graph[x], x);
  }
  return graph;
}

// Each step takes the candidate that leaves the most candidates.
std::vector<int> growClique(const Graph& graph, int seed, Value& budget) {
  std::vector<int> clique = {seed}, candidates = graph[seed], best, rest;
  while (!candidates.empty() && budget > 0) {
    clique.push_back(candidates[0]);
    best.clear();
    for (const int x : candidates) {
      rest.clear();
      std::ranges::set_intersection(candidates, graph[x], std::back_inserter(rest));
      budget -= std::ssize(candidates) + std::ssize(graph[x]);
      if (rest.size() <= best.size()) continue;
      clique.back() = x;
      best.swap(rest);
      if (best.size() + 1 == candidates.size()) break;
    }
    candidates = best;
  }
  std::ranges::sort(clique);
  return clique;
}

bool treatsValuesAlike(const Primitive& p) {
  return p.kind == Primitive::kAllDifferent || (p.isDifference() && p.op == Op::Ne && p.constant == 0);
}

// Relabelling towards small values cannot raise a maximum, so that objective is no obstacle.
bool isMinimizedMaximum(const Problem& problem, const Primitive& p) {
  return p.op == Op::Max && p.origin < 0 && problem.objective.size() == 1 && problem.objective[0].coeff > 0 &&
         problem.objective[0].var == p.vars.back();
}

// The groups of variables that nothing but differences constrain, and that all have the same domain.
std::map<int, std::vector<int>> labelledGroups(const Problem& problem) {
  enum Use : char { kLabel, kUnderMaximum, kNumber };
  Partition groups(problem.domains.size());
  std::vector<Use> uses(problem.domains.size(), kLabel);
  for (const Term term : problem.objective) uses[term.var] = kNumber;
  for (const Primitive& p : problem.primitives) {
    const Use use = treatsValuesAlike(p) ? kLabel : isMinimizedMaximum(problem, p) ? kUnderMaximum : kNumber;
    for (const int x : p.scope()) {
      uses[x] = std::max(uses[x], use);
      if (use == kLabel) groups.unite(x, p.vars[0]);
    }
  }
  std::map<int, std::vector<int>> members;
  for (int x = 0; x < std::ssize(uses); ++x) {
    const int first = groups.find(x);
    if (uses[x] != uses[first] || problem.domains[x].ranges() != problem.domains[first].ranges()) uses[first] = kNumber;
    if (x != first) members.try_emplace(first, std::vector{first}).first->second.push_back(x);
  }
  std::erase_if(members, [&](const auto& group) { return uses[group.first] == kNumber; });
  return members;
}

}  // namespace

std::vector<std::vector<int>> recoverCliques(Problem& problem) {
  const Graph graph = differenceGraph(problem);
  std::set<std::vector<int>> cliques;
  Value budget = 30'000'000;
  for (int x = 0; x < std::ssize(graph); ++x) {
    problem.poll();
    if (graph[x].size() >= 2) cliques.insert(growClique(graph, x, budget));
  }
  for (const std::vector<int>& clique : cliques) {
    if (clique.size() < 3 || 4 * std::ssize(clique) < 3 * valuesOf(problem, clique).size()) continue;
    problem.primitives.push_back({.kind = Primitive::kAllDifferent, .role = Primitive::kImplied, .vars = clique});
  }
  return {cliques.begin(), cliques.end()};
}

void breakValueSymmetry(Problem& problem, std::vector<std::vector<int>> cliques) {
  for (const Primitive& p : problem.primitives) {
    if (p.kind == Primitive::kAllDifferent) cliques.push_back(p.vars);
  }
  std::vector<const std::vector<int>*> largest(problem.domains.size());  // by variable
  for (const std::vector<int>& clique : cliques) {
    for (const int x : clique)
      largest[x] = largest[x] != nullptr && largest[x]->size() >= clique.size() ? largest[x] : &clique;
  }
  for (auto& [first, group] : labelledGroups(problem)) {
    const int anchor =
        std::ranges::max(group, {}, [&](int x) { return largest[x] != nullptr ? largest[x]->size() : 0; });
    const std::set<int> clique =
        largest[anchor] != nullptr ? std::set(largest[anchor]->begin(), largest[anchor]->end()) : std::set{anchor};
    std::ranges::stable_partition(group, [&](int x) { return clique.contains(x); });
    const std::vector<Value> labels = problem.domains[first].values(std::ssize(group));
    for (std::size_t i = 0; i < labels.size(); ++i) {
      problem.restrict(group[i], {labels[clique.contains(group[i]) ? i : 0], labels[i]}, -1);
    }
  }
}

}  // namespace mini
