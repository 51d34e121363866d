// Where only differences constrain a group of variables with one domain, the values are mere
// labels. Any solution can be relabelled so that values first appear in increasing order (Law and
// Lee, CP 2004). So the variables of a clique take the first values, and the i-th variable of the
// group needs only the first i. Relabelling towards small values cannot raise a maximum, so
// minimising one is no obstacle. It takes linear time.
#include <map>

#include "extras/presolve/partition.h"
#include "extras/presolve/passes.h"

namespace mini {
namespace {

enum class Use : std::uint8_t { Label, UnderMaximum, Number };

// By first member: the groups whose values are labels.
std::map<int, vector<int>> labelledGroups(const Problem& problem) {
  Partition groups(problem.variables());
  vector<Use> uses(problem.variables(), Use::Label);
  for (const Primitive& p : problem.primitives) {
    const bool plain = p.isDifference() && p.constant == 0;
    const bool differs = p.kind == Primitive::Kind::AllDifferent || (plain && p.op == Op::Ne);
    for (const int x : p.scope()) {
      if (differs) groups.unite(x, p.vars[0]);
      else uses[x] = Use::Number;
    }
  }
  for (const auto& [terms, constant] : problem.costs) {
    const bool plain = terms.size() == 1 && terms[0].coeff == 1 && constant == 0;
    for (const Term term : terms)
      if (uses[term.var] != Use::Number) uses[term.var] = plain ? Use::UnderMaximum : Use::Number;
  }
  std::map<int, vector<int>> members;
  for (int x = 0; x < problem.variables(); ++x) {
    const int first = groups.find(x);
    if (x == first) continue;
    const bool sameDomain = problem.domains[x].ranges() == problem.domains[first].ranges();
    if (uses[x] != uses[first] || !sameDomain) uses[first] = Use::Number;
    vector<int>& group = members.try_emplace(first, vector{first}).first->second;
    group.push_back(x);
  }
  std::erase_if(members, [&](const auto& group) { return uses[group.first] == Use::Number; });
  return members;
}

}  // namespace

void breakValueSymmetry(Problem& problem) {
  const std::map<int, vector<int>> groups = labelledGroups(problem);
  if (groups.empty()) return;
  Cliques cliques = findCliques(problem);
  for (const Primitive& p : problem.primitives)
    if (p.kind == Primitive::Kind::AllDifferent) cliques.insert(p.vars);
  // By variable: a clique that starts with it.
  vector<span<const int>> largest(problem.variables());
  for (const vector<int>& clique : cliques)
    if (clique.size() > largest[clique[0]].size()) largest[clique[0]] = clique;
  for (auto [first, group] : groups) {
    const int anchor = ranges::max(group, {}, [&](int x) { return largest[x].size(); });
    const std::set<int> clique(largest[anchor].begin(), largest[anchor].end());
    ranges::stable_partition(group, [&](int x) { return clique.contains(x); });
    const vector<Value> labels = problem.domains[first].values(ssize(group));
    for (size_t i = 0; i < labels.size(); ++i)
      problem.restrict(group[i], {labels[clique.contains(group[i]) ? i : 0], labels[i]});
  }
}

}  // namespace mini
