// circuit, by strong connection (Schulte and Tack, CP 2009). Take any node that must be on the
// tour. A node that it cannot reach along the arcs that are left, or that cannot reach it, stays
// off the tour. The reason is the lost arcs across that cut (Francis and Stuckey, Constraints
// 2014). A call takes two searches of the graph.
#pragma once

#include "extras/propagators/paced.h"
#include "model/util.h"

namespace mini {

// A slot is a node. One that is its own successor is off the tour.
class CircuitReach : public PacedPropagator {
 public:
  CircuitReach(Engine& engine, vector<Var> successors, bool adaptive)
      : PacedPropagator(engine, "circuit-reach", std::move(successors), adaptive) {}

  // The hint is the root, negative and less one if the search went backwards.
  void explain(const Inference& inference, Reason& reason) override {
    const bool backwards = inference.cause.hint < 0;
    const int root = backwards ? -1 - inference.cause.hint : inference.cause.hint;
    const vector<Past> then = mapped(slots(), [&](int node) { return past(node, inference); });
    const auto hadArc = [&](int from, int to) {
      return then[from].contains(domain(from).find(to));
    };
    const vector<int> beyond = unreached(root, backwards, hadArc);
    reason.push_back(!engine().equals(var(root), root));
    for (const int node : slots()) {
      if (ranges::binary_search(beyond, node)) continue;
      for (const int other : beyond) {
        const auto [from, to] = backwards ? pair(other, node) : pair(node, other);
        reason.push_back(!engine().equals(var(from), to));
      }
    }
  }

 private:
  bool prune() override {
    const auto nodes = slots();
    const auto member = ranges::find_if(nodes, [&](int node) { return !has(node, node); });
    if (member == nodes.end()) return true;
    const int root = *member;
    const auto hasArc = [&](int from, int to) { return has(from, to); };
    for (const bool backwards : {false, true})
      for (const int node : unreached(root, backwards, hasArc))
        if (!post(engine().equals(var(node), node), backwards ? -1 - root : root)) return false;
    return true;
  }

  // In order. Only the nodes that are still unreached are tried, which is quick on a dense graph.
  vector<int> unreached(int root, bool backwards, auto hasArc) const {
    vector<int> rest = numbersBelow(arity());
    std::erase(rest, root);
    for (vector<int> open = {root}; !open.empty() && !rest.empty();) {
      const int node = open.back();
      open.pop_back();
      engine().work().add(2 * rest.size());
      std::erase_if(rest, [&](int other) {
        const bool isReached = backwards ? hasArc(other, node) : hasArc(node, other);
        if (isReached) open.push_back(other);
        return isReached;
      });
    }
    return rest;
  }
};

}  // namespace mini
