// A tree decomposition, from an order in which to eliminate the variables (Dechter, Artificial
// Intelligence 1999). To eliminate one is to join all its neighbours in the constraint graph; they
// are its *separator*, since the rest of the problem sees it only through them. The *width* is the
// size of the largest separator. Finding the least is NP-hard, so three greedy orders are tried,
// each within a budget of steps.
#pragma once

#include "extras/techniques/decomposition/network.h"

namespace mini {

struct Cluster {
  vector<Var> own;        // one; or at a root, all that could not be eliminated, or none
  vector<Var> separator;  // sorted
  vector<int> items;      // of the network: those whose variables are first all together here
  int parent = -1;        // a later cluster; only the last has none
};

struct Tree {
  vector<Cluster> clusters;
  int width = 0;
  double weight = HUGE_VAL;  // the logarithm of the tuples of all its clusters
  bool ranOut = false;       // a larger budget might find a better one
};

Tree decompose(const Network& network, const Budget& budget);

}  // namespace mini
