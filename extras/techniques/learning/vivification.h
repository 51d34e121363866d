// Vivification (Piette, Hamadi and Saïs, ECAI 2008; Luo et al., IJCAI 2017). Assume the literals of
// a learnt clause false, one after another. If propagation fails, or makes another of them true,
// only the assumptions behind that are needed, and the clause gets shorter. Clauses are sorted so
// that neighbours share their first assumptions. It costs about one branch for each clause.
#pragma once

#include "extras/techniques/learning/learning.h"

namespace mini {

// At a fixpoint of the root: tries the good clauses that are new, within that much work. The
// replaced ones go at the next compaction.
void vivify(Learning& learning, uint64_t budget);

}  // namespace mini
