// Depth-first branch and bound (Land and Doig, 1960), in one tree. After each solution, the cost
// must be lower than that solution's. The current node then fails, and the search carries on from
// there, with the new bound pruning through propagation. When the tree is exhausted, the last
// solution is optimal. Without an objective, this is plain MAC.
#pragma once

#include "search/mac.h"

namespace mini {

class BranchAndBound : public Strategy {
 public:
  explicit BranchAndBound(Mac mac) : mac_(std::move(mac)), context_(mac_.context()) {}

  // Searches on to the next solution.
  void step() override {
    const Mac::Outcome outcome = mac_.search([] { return false; }, [this] { return leap(); });
    if (outcome != Mac::Outcome::Solution || !context_.problem.hasCost()) return;
    mac_.demand(context_.betterCost());
    shouldLeap_ = context_.incumbent.count() >= kManySolutions;
  }

 private:
  static constexpr uint64_t kManySolutions = 50;

  // A cost with a billion values could improve by one at a time. So once there have been many
  // solutions, the first decision after each is for the better half of the costs.
  optional<Atom> leap() {
    if (!shouldLeap_) return nullopt;
    shouldLeap_ = false;
    const Domain& cost = context_.engine.domain(context_.problem.cost);
    if (cost.fixed()) return nullopt;
    return Atom{context_.problem.cost, Rel::Le, std::midpoint(cost.lo, cost.hi)};
  }

  Mac mac_;
  const Context& context_;
  bool shouldLeap_ = false;
};

}  // namespace mini
