// Of a solution and its image under a symmetry, only the one that comes first in lexicographic
// order is kept (Crawford, Ginsberg, Luks and Roy, KR 1996). That sorts interchangeable variables,
// orders the rows and the columns of a matrix (Flener et al., CP 2002), and makes interchangeable
// values first appear in order (Law and Lee, CP 2004). The comparison is cut short, so that the
// clauses stay within a fixed number.
#pragma once

#include "extras/techniques/context.h"
#include "extras/techniques/symmetry/swaps.h"

namespace mini {

// Maps each solution to one that is no worse. The search keeps only those that come before their
// images, compared on the variables in this order.
struct Symmetry {
  struct Move {
    int var;
    int source;                     // whose value it gets
    std::map<Value, Value> labels;  // and what becomes of that, if anything
  };
  vector<Move> moves;
};

// Those of the swaps that keep the objective, and are not too costly to break.
vector<Symmetry> symmetriesOf(const FullProblem& problem, const ColouredGraph& graph,
                              const vector<Swap>& swaps);

// At the root. It loses solutions, but never all the best ones.
void breakSymmetries(const vector<Symmetry>& symmetries, Context& context);

// Turns a solution, by variable, into one that is no worse and that the breaking keeps.
void canonicalise(const vector<Symmetry>& symmetries, vector<Value>& values);

}  // namespace mini
