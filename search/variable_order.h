// Which variable to branch on: the one with the highest weight, or weight / domain size. The rules differ in how a
// failure adds weight, and each keeps its own weights through all restarts.
//   wdeg      1 for the constraint that failed, which counts while it has another free variable (Boussemart,
//             Hemery, Lecoutre and Sais, ECAI 2004)
//   cacd      1 / (free variables * domain size) for each variable of that constraint (Wattez et al., ICTAI 2019)
//   pick      a share for each variable that changed on the way to the failure (Audemard et al., CP 2023)
//   failures  how often a decision on the variable failed at once (Li, Yin and Li, CP 2021)
//   activity  a growing amount for each variable in the conflict's reasons, so old ones fade (VSIDS, in Chaff, 2001)
// A heap makes the choice logarithmic in the number of variables.
#pragma once

#include "engine/analysis.h"
#include "search/heap.h"

namespace mini {

enum class VarRule : std::uint8_t { Wdeg, Cacd, Pick, Failures, Activity, ActivityDom, Dom, Lex };
inline constexpr std::array kVarRules = {"wdeg", "cacd", "pick", "failures", "activity", "activity-dom", "dom", "lex"};

class VariableOrder {
 public:
  // `degrees` counts each variable's constraints. Variables past its end are never chosen.
  VariableOrder(Engine& engine, const std::vector<double>& degrees)
      : engine_(engine), heap_(degrees.size()), count_(static_cast<int>(degrees.size())), tries_(count_, 1), lastBump_(count_), dirty_(count_) {
    weights_.fill(degrees);
    for (Var x = 0; x < count_; ++x) {
      for (const VarRule rule : {VarRule::Cacd, VarRule::Pick, VarRule::Activity, VarRule::ActivityDom}) weights(rule)[x] *= 1e-4;
      weights(VarRule::Failures)[x] = 0.5;
      weights(VarRule::Dom)[x] = 1;
      weights(VarRule::Lex)[x] = count_ - x;
      touch(x);
    }
  }

  void use(VarRule rule) {
    if (std::exchange(rule_, rule) == rule) return;
    for (Var x = 0; x < count_; ++x) touch(x);
  }

  // The best free variable, or -1. A key in the heap may be too high, so the top one is checked before it is taken.
  Var select() {
    if (rule_ != VarRule::Activity) touchTrail(synced_);
    synced_ = engine_.now();
    const bool rootChanged = std::exchange(rootChanges_, engine_.rootChanges) != engine_.rootChanges;
    for (Var x = 0; rootChanged && rule_ != VarRule::Activity && x < count_; ++x) touch(x);
    engine_.spend(6 * touched_.size() + 20);
    for (const Var x : touched_) {
      dirty_[x] = 0;
      if (!engine_.domain(x).fixed()) heap_.set(x, score(x, weights(rule_)[x]));
    }
    touched_.clear();
    for (Var x = heap_.top(); heap_.key(x) != Heap::kAbsent; x = heap_.top()) {
      const double exact = engine_.domain(x).fixed() ? Heap::kAbsent : score(x, weights(rule_)[x] - idleWeight(x));
      if (exact >= heap_.key(x)) return x;
      heap_.set(x, exact);
      engine_.spend(8);
      if (exact != Heap::kAbsent) lowered_.push_back(x);
    }
    return -1;
  }

  void beforeBacktrack(int level) {
    touchTrail(engine_.start(level + 1));
    synced_ = std::min(synced_, engine_.start(level + 1));
    for (const Var x : std::exchange(lowered_, {})) touch(x);
  }

  void onDecision(Var x) { tries_[x] += rule_ == VarRule::Failures ? 1 : 0; }

  // `culprit` is the variable whose decision failed at once, or -1; `involved` holds the conflict's reasons.
  void onConflict(const std::vector<Var>& scope, Var culprit, const std::vector<Atom>& involved) {
    const double free = static_cast<double>(std::ranges::count_if(scope, [&](Var x) { return !engine_.domain(x).fixed(); }));
    engine_.spend(4 * scope.size() + 4 * involved.size());
    if (const int source = engine_.conflict().cause.source; source >= 0) ++failuresOf(source);
    for (const Var x : scope) {
      bump(VarRule::Wdeg, x, 1);
      const bool wiped = x == engine_.conflict().atom.var;
      if (wiped || !engine_.domain(x).fixed() || free == 0) {
        bump(VarRule::Cacd, x, 1 / ((free + 1) * (wiped ? 0.5 : static_cast<double>(engine_.domain(x).size))));
      }
    }
    const Time start = engine_.start(engine_.level());
    for (Time t = start; rule_ == VarRule::Pick && t < engine_.now(); ++t) {
      if (engine_.trail()[t].cause.source != Cause::kDomain) bump(rule_, engine_.trail()[t].atom.var, 1.0 / (engine_.now() - start));
    }
    if (culprit >= 0 && rule_ == VarRule::Failures) bump(rule_, culprit, 1);
    if (rule_ == VarRule::Activity || rule_ == VarRule::ActivityDom) bumpActivity(involved);
  }

  // Once for each failure, beyond the 1 that each propagator starts with.
  int& failuresOf(int propagator) {
    failures_.resize(engine_.propagators().size());
    return failures_[propagator];
  }

 private:
  std::vector<double>& weights(VarRule rule) { return weights_[static_cast<int>(rule)]; }

  double score(Var x, double weight) const {
    if (rule_ == VarRule::Activity || rule_ == VarRule::Lex) return weight;
    return weight / static_cast<double>(engine_.domain(x).size) / (rule_ == VarRule::Failures ? tries_[x] : 1);
  }

  // For wdeg: the weight of x's constraints that have no other free variable.
  double idleWeight(Var x) {
    double idle = 0;
    for (const Engine::Subscription& s : rule_ == VarRule::Wdeg ? engine_.subscriptions(x) : std::span<const Engine::Subscription>()) {
      const auto isOtherFree = [&](Var y) { return y != x && !engine_.domain(y).fixed(); };
      if (s.propagator->arity() < 20 && std::ranges::none_of(s.propagator->scope(), isOtherFree)) idle += 1 + failuresOf(s.propagator->id());
      engine_.spend(2);
    }
    return std::min(idle, weights(rule_)[x]);
  }

  void bump(VarRule rule, Var x, double amount) {
    if (x >= count_) return;
    weights(rule)[x] += amount;
    if (rule == rule_) touch(x);
  }

  void bumpActivity(const std::vector<Atom>& involved) {
    double& increment = increments_[rule_ == VarRule::Activity ? 0 : 1];
    for (const Atom atom : involved) {
      if (atom.var < count_ && std::exchange(lastBump_[atom.var], increment) != increment) bump(rule_, atom.var, increment);
    }
    increment /= rule_ == VarRule::Activity ? tune("decay", 0.95) : tune("decay2", 0.99);
    if (increment < 1e100) return;
    for (Var x = 0; x < count_; ++x) bump(rule_, x, std::exchange(weights(rule_)[x], 0) / increment);
    increment = 1;
  }

  void touch(Var x) {
    if (x < count_ && std::exchange(dirty_[x], 1) == 0) touched_.push_back(x);
  }

  void touchTrail(Time from) {
    for (Time t = from; t < engine_.now(); ++t) touch(engine_.trail()[t].atom.var);
  }

  Engine& engine_;
  Heap heap_;
  int count_;
  VarRule rule_ = VarRule::Wdeg;
  std::array<std::vector<double>, kVarRules.size()> weights_;
  std::array<double, 2> increments_ = {1, 1};
  std::vector<double> tries_, lastBump_;  // a variable is bumped once for each conflict
  std::vector<int> failures_;
  std::vector<char> dirty_;
  std::vector<Var> touched_, lowered_;  // their keys are out of date: now, and after the next backtrack
  Time synced_ = 0;
  std::uint64_t rootChanges_ = 0;
};

}  // namespace mini
