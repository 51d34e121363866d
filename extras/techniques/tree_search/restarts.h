// Restarts (Gomes, Selman and Kautz, AAAI 1998). A run that has failed often enough is abandoned,
// so that one bad early decision cannot hold the search for ever. Cutoffs grow without end, so the
// search stays complete. Each refutation on the branch is kept as a *nogood*: its decision cannot
// hold together with the decisions above it (Lecoutre, Sais, Tabary and Vidal, IJCAI 2007).
#pragma once

#include "extras/techniques/context.h"

namespace mini {

enum class RestartPolicy : std::uint8_t { Off, Geometric, Luby };

// What a restart policy of one's own is told before each decision, once the run has had a conflict.
struct RunSoFar {
  uint64_t number;  // of this search's earlier restarts
  Value conflicts;
  int depth;
};
using RestartTest = std::function<bool(const RunSoFar&)>;  // true to restart now

// How many failures a run may have, given how many runs came before it.
Value cutoffOf(RestartPolicy policy, uint64_t run, const Context& context);

// Returns to the root. After a solution, it demands a better one. The nogoods are for the observer.
void restart(Context& context, Mac& mac, size_t nogoods);

vector<vector<Atom>> nogoodsOf(const Context& context);  // those of the current branch

}  // namespace mini
