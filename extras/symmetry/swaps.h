// Finds automorphisms of a coloured graph that are their own inverse, as an exchange of two values,
// variables, rows or columns is. Colour refinement tells which vertices might be alike. For two of
// those, it guesses that they swap, and follows the difference that this makes, in two colourings
// side by side (after Darga, Sakallah and Markov, DAC 2008). The cost is in proportion to what
// moves. Colours are hashes, so each result is verified on the graph itself.
#pragma once

#include "extras/symmetry/coloured_graph.h"

namespace mini {

using Swap = std::map<int, int>;  // by vertex that moves: its image

// It prefers swaps that move little and join neighbours in the order of declaration, since those
// are broken best. It stops after a fixed number of steps.
vector<Swap> findSwaps(const ColouredGraph& graph, const std::function<void()>& poll);

}  // namespace mini
