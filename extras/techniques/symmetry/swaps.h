// Finds automorphisms of a coloured graph that are their own inverse, as an exchange of two values,
// variables, rows or columns is. Colour refinement tells which vertices might be alike. For two of
// those, it guesses that they swap, and follows the difference that this makes, in two colourings
// side by side (after Darga, Sakallah and Markov, DAC 2008). The cost is in proportion to what
// moves. Colours are hashes, so each result is verified on the graph itself.
#pragma once

#include "extras/techniques/presolve/partition.h"
#include "extras/techniques/symmetry/coloured_graph.h"

namespace mini {

using Swap = std::map<int, int>;  // by vertex that moves: its image

class SwapFinder;

// It prefers swaps that move little and join neighbours in the order of declaration, since those
// are broken best. It ends after a fixed number of steps, so each thread finds the same.
class SwapSearch {
 public:
  SwapSearch(const ColouredGraph& graph, Budget& budget);
  ~SwapSearch();

  bool tryNextVertex();  // false at the end
  const vector<Swap>& swaps() const { return swaps_; }

 private:
  const ColouredGraph& graph_;
  Budget& budget_;
  Work visits_;  // of edges
  vector<std::uint64_t> colours_;
  unique_ptr<SwapFinder> finder_;
  Partition orbits_;
  std::map<pair<int, std::uint64_t>, vector<int>> starters_;  // by owner and colour
  int tried_ = 0;
  vector<Swap> swaps_;
};

}  // namespace mini
