// Depth-first branch and bound (Land and Doig, 1960), in one tree. After each solution, the cost
// must be lower than that solution's. The current node then fails, and the search carries on from
// there, with the new bound pruning through propagation. When the tree is exhausted, the last
// solution is optimal. Without an objective, this is plain MAC.
#pragma once

#include "search/mac.h"

namespace mini {

// A cost with a billion values could improve by one at a time. So once there have been this many
// solutions, the first decision after each is for the better half of the costs.
constexpr uint64_t kManySolutions = 50;

// Searches to the end.
inline void branchAndBound(Mac& mac, const Guide& guide = nullptr) {
  SearchState& state = mac.state();
  bool shouldLeap = false;
  const auto leap = [&]() -> optional<Atom> {
    if (!shouldLeap) return guide ? guide() : nullopt;
    shouldLeap = false;
    const Domain& cost = state.engine.domain(state.space.cost);
    if (cost.fixed()) return guide ? guide() : nullopt;
    return Atom{state.space.cost, Rel::Le, std::midpoint(cost.lo, cost.hi)};
  };
  while (!state.finished()) {
    const Mac::Outcome outcome = mac.search([] { return false; }, leap);
    if (outcome != Mac::Outcome::Solution || !state.space.hasCost()) continue;
    mac.demand(state.betterCost());
    shouldLeap = state.incumbent.count >= kManySolutions;
  }
  state.countLastFailure();
}

}  // namespace mini
