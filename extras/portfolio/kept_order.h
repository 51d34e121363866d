#pragma once

#include "engine/propagator.h"
#include "model/util.h"

namespace mini {

// Precedences that hold only within one neighbourhood. They follow from nothing, so what they imply
// is posted as further decisions, and never at the root. It has no scope, and listens while it has
// arcs.
class KeptOrder : public Propagator, private ChangeListener {
 public:
  struct Arc {
    Var first;
    Var second;
    Value lag;  // by which the second is later, at least
  };

  explicit KeptOrder(Engine& engine) : Propagator(engine, "kept-order", {}) {}

  // At the root. The arcs must form no cycle.
  void keep(const vector<Arc>& arcs) {
    arcs_.resize(engine().variables());
    for (const Arc& arc : arcs) {
      for (const Var x : {arc.first, arc.second}) {
        if (arcs_[x].empty()) members_.push_back(x);
        arcs_[x].push_back(arc);
      }
    }
    changed_.assign(members_.begin(), members_.end());
    engine().listeners().push_back(this);
  }

  void release() {
    for (const Var x : std::exchange(members_, {})) arcs_[x].clear();
    changed_.clear();
    std::erase(engine().listeners(), static_cast<ChangeListener*>(this));
  }

  bool propagate() override {
    for (; engine().level() > 0 && !changed_.empty(); changed_.pop_front()) {
      engine().work().add(kStepsPerArc * arcs_[changed_.front()].size());
      for (const auto [first, second, lag] : arcs_[changed_.front()]) {
        const Atom after = engine().atLeast(second, engine().domain(first).min + lag);
        const Atom before = engine().atMost(first, engine().domain(second).max - lag);
        if (!engine().post(after, {Cause::kDecision})) return false;
        if (!engine().post(before, {Cause::kDecision})) return false;
      }
    }
    return true;
  }

 private:
  static constexpr int kStepsPerArc = 6;

  void onChange(Atom atom, Cause /*cause*/) override {
    if (!arcs_[atom.var].empty()) changed_.push_back(atom.var);
    if (!changed_.empty() && engine().level() > 0) schedule();
  }

  vector<vector<Arc>> arcs_;  // by variable, at either end
  vector<Var> members_;
  std::deque<Var> changed_;
};

}  // namespace mini
