// circuit, by its fixed arcs (Caseau and Laburthe, ICLP 1997). A path may not close while some node
// outside it must be on the tour; and once a cycle has closed, all other nodes stay off it. A
// reason is the path's arcs (Francis and Stuckey, Constraints 2014). With an allDifferent beside
// it, it decides the constraint once all is fixed. A call is linear in the nodes.
#pragma once

#include "extras/globals/propagators/notes.h"
#include "model/util.h"

namespace mini {

// A slot is a node. One that is its own successor is off the tour.
class CircuitPaths : public Propagator {
 public:
  CircuitPaths(Engine& engine, vector<Var> successors)
      : Propagator(engine, "circuit-paths", std::move(successors)) {}

  Index effort() const override { return kStepsPerNode * arity(); }

  bool propagate() override {
    vector<bool> isEntered(arity());
    members_.clear();
    for (const int node : slots()) {
      if (domain(node).fixed()) isEntered[domain(node).min] = true;
      if (!has(node, node)) members_.push_back(node);
    }
    heads_.assign(arity(), kNone);
    for (const int node : slots())
      if (!isEntered[node] && domain(node).fixed() && !keepOpen(node)) return false;
    for (const int node : members_)
      if (isEntered[node] && heads_[node] == kNone && domain(node).fixed())
        return excludeRest(node);
    return true;
  }

  void explain(const Inference& inference, Reason& reason) override {
    const auto [head, tail, outsider] = notes_.of(inference);
    int node = head;
    do {
      reason.push_back({var(node), Rel::Eq, domain(node).lo});
      node = narrow(domain(node).min);
    } while (node != tail);
    if (outsider != kNone) reason.push_back(!engine().equals(var(outsider), outsider));
  }

 private:
  static constexpr int kNone = -1;
  static constexpr Index kStepsPerNode = 4;

  struct Path {
    int head;
    int tail;
    int outsider = kNone;  // a node that must be on the tour
  };

  // Marks the nodes, and returns the first that is not fixed or is marked already.
  int follow(int head) {
    int node = head;
    for (; heads_[node] == kNone && domain(node).fixed(); node = narrow(domain(node).min))
      heads_[node] = head;
    return node;
  }

  // Two paths that meet are for the allDifferent to refute.
  bool keepOpen(int head) {
    const int tail = follow(head);
    if (domain(tail).fixed() || !has(tail, head)) return true;
    const auto isOutside = [&](int node) { return heads_[node] != head && node != tail; };
    const auto outsider = ranges::find_if(members_, isOutside);
    if (outsider == members_.end()) return true;
    return post(!engine().equals(var(tail), head), notes_.add(engine(), {head, tail, *outsider}));
  }

  bool excludeRest(int head) {
    if (follow(head) != head) return true;
    const int hint = notes_.add(engine(), {head, head});
    return all_of(slots(), [&](int node) {
      return heads_[node] == head || post(engine().equals(var(node), node), hint);
    });
  }

  Notes<Path> notes_;

  // Within a call.
  vector<int> members_;  // the nodes that must be on the tour
  vector<int> heads_;    // by node: of its path
};

}  // namespace mini
