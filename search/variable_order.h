// Which variable to branch on: the one with the highest weight / domain size. The rules differ in how a failure adds
// weight, and each keeps its own weights through all restarts. A heap makes the choice logarithmic.
//   wdeg      1 for the constraint that failed, which counts while it has another free variable (Boussemart,
//             Hemery, Lecoutre and Sais, ECAI 2004)
//   cacd      1 / (free variables * domain size) for each variable of that constraint (Wattez et al., ICTAI 2019)
//   failures  how often a decision on the variable failed at once (Li, Yin and Li, CP 2021)
//   cost      how much the variable can change the objective
//   activity  a growing amount for each variable in the conflict's reasons, so old ones fade (VSIDS, in Chaff, 2001);
//             like lex it ignores the domain's size, which activity-dom does not
#pragma once

#include "engine/analysis.h"
#include "model/problem.h"
#include "search/heap.h"

namespace mini {

enum VarRule : std::uint8_t { kWdeg, kCacd, kFailures, kActivityDom, kDom, kCostly, kActivity, kLex };
inline constexpr std::array kVarRules = {"wdeg", "cacd", "failures", "activity-dom", "dom", "cost", "activity", "lex"};

struct VariableOrder {
  // Only the problem's variables are ever chosen, and its cost is not.
  VariableOrder(Engine& engine, const Problem& problem)
      : engine_(engine), count_(problem.cost >= 0 ? problem.cost : engine.variables()), heap_(count_), items_(count_) {
    for (const Primitive& p : problem.primitives)
      for (const Test test : p.tests) bump(kWdeg, test.var, 1);
    for (Var x = 0; x < count_; ++x) {
      const double degree = items_[x].weights[kWdeg] + real(engine.subscriptions[x].size());
      items_[x].weights = {degree, degree / 1e4, 0.5, degree / 1e4, 1, 1e-3, degree / 1e4, real(count_ - x)};
    }
    for (const auto [coeff, x] : problem.objective) bump(kCostly, x, std::abs(real(coeff * engine.domain(x).width())));
  }

  // At the root, whose changes the trail does not show.
  void use(VarRule rule) {
    rule_ = rule;
    for (Var x = 0; x < count_; ++x) touch(x);
  }

  // The best free variable, or -1. A key in the heap may be too high, so the top one is checked before it is taken.
  Var select() {
    if (rule_ < kActivity) touchTrail(synced_);
    synced_ = engine_.now();
    for (; !touched_.empty(); touched_.pop_back(), engine_.spend(6)) {
      items_[touched_.back()].stale = false;
      if (!engine_.domain(touched_.back()).fixed()) heap_.set(touched_.back(), score(touched_.back(), 0));
    }
    for (Var x = heap_.top(); heap_.key(x) != Heap::kAbsent; x = heap_.top(), engine_.spend(10)) {
      const double exact = engine_.domain(x).fixed() ? Heap::kAbsent : score(x, rule_ == kWdeg ? idleWeight(x) : 0);
      if (exact >= heap_.key(x)) return x;
      heap_.set(x, exact);
      if (exact != Heap::kAbsent) lowered_.push_back(x);
    }
    return -1;
  }

  void beforeBacktrack(int level) {
    touchTrail(engine_.start(level + 1));
    synced_ = std::min(synced_, engine_.start(level + 1));
    for (const Var x : exchange(lowered_, {})) touch(x);
  }

  void onDecision(Var x) { items_[x].tries += rule_ == kFailures ? 1 : 0; }

  // `culprit` is the variable whose decision failed at once, or -1; `involved` holds the conflict's reasons.
  void onConflict(const vector<Var>& scope, Var culprit, const vector<Atom>& involved) {
    const auto free = ranges::count_if(scope, [&](Var x) { return !engine_.domain(x).fixed(); });
    engine_.spend(40 + 5 * (scope.size() + involved.size()));
    for (const Var x : scope) {
      const double size = x == engine_.conflict().atom.var ? 0.5 : real(engine_.domain(x).size);
      bump(kWdeg, x, 1);
      if (size != 1 || free == 0) bump(kCacd, x, 1 / (size * real(free + 1)));
    }
    if (culprit >= 0 && rule_ == kFailures) bump(kFailures, culprit, 1);
    if (rule_ != kActivity && rule_ != kActivityDom) return;
    double& step = steps_[rule_];
    for (const Atom atom : involved)
      if (atom.var < count_ && exchange(items_[atom.var].lastStep, step) != step) bump(rule_, atom.var, step);
    step /= rule_ == kActivity ? 0.95 : 0.99;
    for (Var x = 0; x < count_ && step > 1e100; ++x) bump(rule_, x, exchange(items_[x].weights[rule_], 0) / step);
    if (step > 1e100) step = 1;
  }

 private:
  struct Item {
    std::array<double, kVarRules.size()> weights = {};
    double tries = 1, lastStep = 0;  // an activity is bumped once for each conflict
    bool stale = false;
  };

  double score(Var x, double discount) const {
    const double weight = std::max(items_[x].weights[rule_] - discount, 0.0);
    if (rule_ >= kActivity) return weight;
    return weight / (rule_ == kFailures ? items_[x].tries : 1) / real(engine_.domain(x).size);
  }

  // The weight of x's constraints that have no other free variable. Long ones are not worth reading for it.
  double idleWeight(Var x) {
    const auto isOtherFree = [&](Var y) { return y != x && !engine_.domain(y).fixed(); };
    double idle = 0;
    for (const auto& [p, slot, events] : engine_.subscriptions[x])
      if (p->arity() < 20 && none_of(p->scope, isOtherFree)) idle += p->weight;
    engine_.spend(3 * engine_.subscriptions[x].size());
    return idle;
  }

  void bump(VarRule rule, Var x, double amount) {
    if (x < count_) items_[x].weights[rule] += amount;
    if (rule == rule_) touch(x);
  }
  void touch(Var x) {
    if (x < count_ && !exchange(items_[x].stale, true)) touched_.push_back(x);
  }
  void touchTrail(Time from) {
    for (Time t = from; t < engine_.now(); ++t) touch(engine_.trail()[t].atom.var);
  }

  Engine& engine_;
  int count_;
  Heap heap_;
  vector<Item> items_;
  VarRule rule_ = kWdeg;
  vector<double> steps_ = vector(kVarRules.size(), 1.0);  // by rule
  vector<Var> touched_, lowered_;  // their keys are out of date: now, and after the next backtrack
  Time synced_ = 0;
};

}  // namespace mini
