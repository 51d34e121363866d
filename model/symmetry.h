// Presolve: where only differences constrain a group of variables with one domain, the values are mere labels. Any
// solution can be relabelled so that values first appear in increasing order (Law and Lee, CP 2004). So the variables
// of a clique take the first values, and the i-th variable of the group needs only the first i. Relabelling towards
// small values cannot raise a maximum, so minimising one is no obstacle. It takes linear time, and loses solutions.
#pragma once

#include "model/aliases.h"

namespace mini {

// By first member: the groups whose values are labels.
inline std::map<int, vector<int>> labelledGroups(const Problem& problem) {
  enum Use : char { kLabel, kUnderMaximum, kNumber };
  Partition groups(problem.domains.size());
  vector<Use> uses(problem.domains.size(), kLabel);
  for (const Primitive& p : problem.primitives) {
    const bool plain = p.isDifference() && p.constant == 0;
    const bool differs = p.kind == Primitive::kAllDifferent || (plain && p.op == Op::Ne);
    for (const int x : p.scope()) {
      if (differs) groups.unite(x, p.vars[0]);
      else uses[x] = std::max(uses[x], plain && p.vars[1] == problem.cost ? kUnderMaximum : kNumber);
    }
  }
  std::map<int, vector<int>> members;
  for (int x = 0; x < ssize(uses); ++x) {
    const int first = groups.find(x);
    if (uses[x] != uses[first] || problem.domains[x].ranges() != problem.domains[first].ranges()) uses[first] = kNumber;
    if (x != first) members.try_emplace(first, vector{first}).first->second.push_back(x);
  }
  std::erase_if(members, [&](const auto& group) { return uses[group.first] == kNumber; });
  return members;
}

inline void breakValueSymmetry(Problem& problem, std::set<vector<int>> cliques) {
  for (const Primitive& p : problem.primitives)
    if (p.kind == Primitive::kAllDifferent) cliques.insert(p.vars);
  vector<std::span<const int>> largest(problem.domains.size());  // by variable: a clique that starts with it
  for (const vector<int>& clique : cliques)
    if (clique.size() > largest[clique[0]].size()) largest[clique[0]] = clique;
  for (auto& [first, group] : labelledGroups(problem)) {
    const auto anchor = largest[ranges::max(group, {}, [&](int x) { return largest[x].size(); })];
    const std::set<int> clique(anchor.begin(), anchor.end());
    ranges::stable_partition(group, [&](int x) { return clique.contains(x); });
    const vector<Value> labels = problem.domains[first].values(ssize(group));
    for (size_t i = 0; i < labels.size(); ++i)
      problem.restrict(group[i], {labels[clique.contains(group[i]) ? i : 0], labels[i]});
  }
}

}  // namespace mini
