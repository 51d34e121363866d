// Of a solution and its image under a symmetry, only the one that comes first in lexicographic
// order is kept (Crawford, Ginsberg, Luks and Roy, KR 1996). That sorts interchangeable variables,
// orders the rows and the columns of a matrix (Flener et al., CP 2002), and makes interchangeable
// values first appear in order (Law and Lee, CP 2004). The comparison is cut short, so that the
// clauses stay within a fixed number.
#pragma once

#include "model/problem.h"

namespace mini {

// A pass of presolve, before any that derives primitives. It loses solutions.
void breakSymmetries(Problem& problem);

// Turns a solution, by variable, into one that is no worse and that the breaking keeps.
void canonicalise(const Problem& problem, vector<Value>& values);

}  // namespace mini
