#pragma once

#include "extras/globals/flat/primitives.h"
#include "model/problem.h"

namespace mini {

// The origin of what rules out only the images of other solutions.
constexpr int kSymmetryOrigin = -2;

// All of a full problem but its space.
struct Body {
  vector<FullPrimitive> primitives;
  vector<int> aliases;                 // by variable of the instance: the one that stands for it
  std::function<void()> poll = [] {};  // called often; may throw to stop the work

  // For an observer only: what auxiliary variables stand for, each in terms of earlier ones.
  optional<std::map<int, Expr>> meanings;
};

// The flat problem of the full solver, which presolve may rewrite.
struct FullProblem : Space, Body {
  FullProblem(Space space, Body body) : Space(std::move(space)), Body(std::move(body)) {
    if (costs.size() != 1) return;
    objective = costs[0].terms;
    offset = costs[0].constant;
  }

  // The last step before posting, so presolve never sees the cost variable.
  void boundObjective() {
    if (!hasCost()) return;
    const Range reachable = interval::image(
        Op::Max, mapped(costs, [&](const LinearSum& sum) { return reach(sum); }));
    const Range known = std::exchange(costRange, reachable);
    for (const flat::Linear& sum : addCostVariable()) primitives.push_back({sum});
    restrict(cost, {known.lo, known.hi});
  }

  Value spanOf(int x) const { return domains[x].hull().size(); }

  // Of a solution, the values of the instance's variables.
  vector<Value> ownPart(const vector<Value>& values) const {
    return mapped(aliases, [&](int x) { return values[x]; });
  }

  vector<Term> objective;  // if it is one sum: its terms, which presolve may break down further
  Value offset = 0;        // what that sum has beyond them

  // So many variables and primitives were there before presolve began to derive others.
  int originalVariables = 0;
  size_t originalPrimitives = 0;

  Range duals = {0, -1};  // the variables that say where a permutation has each value
};

// To the primitives from that number on.
inline void addRoleFrom(size_t first, Role role, FullProblem& problem) {
  for (FullPrimitive& added : span(problem.primitives).subspan(first)) addRole(added, role);
}

// By variable. What is only implied does not constrain a variable of the instance.
inline vector<bool> usedIn(const FullProblem& problem) {
  vector<bool> isUsed(problem.variables());
  for (const FullPrimitive& p : problem.primitives)
    for (const int x : p.scope())
      if (!hasRole(p, Role::Implied) || x >= ssize(problem.aliases)) isUsed[x] = true;
  return isUsed;
}

// It keeps the cost variable at or above the objective.
inline bool boundsCost(const FullProblem& problem, const FullPrimitive& p) {
  const auto* sum = p.as<flat::Linear>();
  return sum != nullptr && !sum->terms.empty() && sum->terms.back().var == problem.cost;
}

inline bool isStated(const FullProblem& problem, const FullPrimitive& p) {
  return !hasRole(p, Role::Implied) && !boundsCost(problem, p);
}

// True if all it says is that no two of its tasks run together: a unary resource, or *machine*.
inline bool isMachine(const FullProblem& problem, const flat::Cumulative& cumulative) {
  const IntSet& limit = problem.domains[cumulative.limit];
  return all_of(cumulative.tasks, [&](flat::Task task) {
    const IntSet& height = problem.domains[task.height];
    return height.min() > limit.max() / 2 && height.max() <= limit.min();
  });
}

}  // namespace mini
