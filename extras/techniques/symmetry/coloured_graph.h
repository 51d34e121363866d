// A problem as a graph with colours on its vertices and labels on its edges, such that every
// automorphism is a symmetry of the problem (Puget, CP 2005). There is a vertex for each variable,
// constraint and tuple. Where nothing does arithmetic on a variable, its values are mere labels,
// and each atom x = v is a vertex too. The size is linear in the problem's.
#pragma once

#include "extras/globals/flat/full_problem.h"
#include "extras/techniques/portfolio/budget.h"

namespace mini {

struct ColouredGraph {
  struct Edge {
    int to;
    int label;

    auto operator<=>(const Edge&) const = default;
  };
  struct ValueAtom {
    int var;
    Value value;
  };

  // The first vertices are the variables, and the next are the atoms, by variable and value.
  vector<int> colours;
  vector<vector<Edge>> edges;  // sorted
  int variables = 0;
  vector<ValueAtom> atoms;
  vector<bool> isUnderMaximum;  // by variable: the objective is the greatest of such labels

  int size() const { return narrow(colours.size()); }
  bool isAtom(int vertex) const { return vertex >= variables && vertex < variables + ssize(atoms); }
  ValueAtom atomAt(int vertex) const { return atoms[vertex - variables]; }
};

// The graph is that of the problem as it was before presolve derived anything.
optional<Value> edgesFor(
    const FullProblem& problem);  // roughly; nothing if there would be too many
ColouredGraph graphOf(const FullProblem& problem, Budget& budget);

}  // namespace mini
