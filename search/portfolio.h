// One sequential run that takes turns among several ways of searching, its arms. They share the engine, so also its
// clauses, weights and bounds. An arm's share of the work follows what it has achieved lately. No share falls to zero
// and cutoffs grow without end, so the search is complete.
#pragma once

#include "search/annealing.h"
#include "search/cores.h"
#include "search/lagrange.h"
#include "search/lns.h"

namespace mini {

struct Portfolio {
  explicit Portfolio(Search& search) : search_(search), engine_(search.engine), cost_(search.problem.cost) {}

  // Searches until search.finished(), unless the engine's poll throws.
  void run() {
    if (engine_.propagate()) cost_ < 0 ? addSatisfactionArms() : addOptimisationArms();
    while (!search_.finished()) {
      const auto waits = [&](const Arm& arm) { return arm.kind > kAnnealing && !search_.solved; };
      Arm& next = *ranges::min_element(arms_, {}, [&](const Arm& arm) { return pair(waits(arm), arm.clock); });
      for (Arm& arm : arms_) arm.clock = waits(arm) ? next.clock : arm.clock;
      takeTurn(next);
    }
  }

 private:
  enum Kind : std::uint8_t { kTree, kAnnealing, kLns, kCores, kLagrange };
  struct Arm {
    Kind kind;
    Strategy strategy;
    double share, clock = 0;            // the clock shows its work divided by its share
    double improving = 0, proving = 0;  // the parts of the gap that its recent turns closed, from above and from below
    uint64_t runs = 0;
    optional<Lns> lns;
  };

  string get(const char* option) const { return search_.options.get(option); }
  bool on(const char* option) const { return get(option) != "off"; }

  template <class Rule> void override(Rule& rule, const char* option, const auto& names) const {
    const auto chosen = ranges::find(names, get(option));
    if (chosen != names.end()) rule = static_cast<Rule>(chosen - names.begin());
  }

  // Adds an arm as far as the switches allow. Without restarts arms cannot change, so the one must be complete.
  void add(Kind kind, Strategy strategy, double share) {
    if (kind == kTree && get("learn") == (strategy.learn ? "off" : "on")) return;
    const bool measurable = cost_ < 0 ? search_.options.goal == Goal::Best : !search_.problem.objective.empty();
    if ((kind == kAnnealing && !(on("annealing") && measurable)) || (kind == kLns && !on("lns"))) return;
    if (kind == kCores && !(on("cores") && on("learn") && search_.problem.objective.size() > 1)) return;
    if (kind == kLagrange && !(on("lagrange") && lagrange_.emplace(search_).applies())) return;
    strategy.learn = strategy.learn && on("learn");
    override(strategy.var, "var", kVarRules);
    override(strategy.val, "val", kValRules);
    override(strategy.saving, "saving", std::array{"off", "phase", "best"});
    override(strategy.lastConflict, "last-conflict", std::array{"off", "on", "2"});
    if (on("restarts") || (arms_.empty() && kind == kTree)) arms_.push_back({kind, strategy, share});
  }

  void addSatisfactionArms() {
    add(kTree, {false, kCacd, kMin, kPhase, 2}, 1);
    add(kTree, {true, kActivity, kMin, kPhase, 0}, 1);
    add(kTree, {false, kFailures, kRandom, kPhase, 2}, 1);
    add(kTree, {true, kActivityDom, kRandom, kPhase, 0}, 1);
    add(kTree, {false, kWdeg, kRandom, kNoSaving, 1}, 1);
    add(kAnnealing, {false, kCacd, kMin, kPhase, 1}, 0.5);
  }

  void addOptimisationArms() {
    add(kTree, {false, kCacd, kCost, kBest, 1}, 1.5);
    add(kAnnealing, {false, kCacd, kCost, kBest, 1}, 2);
    add(kTree, {true, kActivity, kCost, kBest, 0}, 2);
    add(kTree, {false, kCostly, kCost, kNoSaving, 2}, 1);
    add(kLns, {false, kCacd, kCost, kNoSaving, 1}, 1);
    add(kLns, {false, kCostly, kCost, kNoSaving, 1}, 1);
    add(kCores, {true, kActivity, kCost, kBest, 0}, 1.5);
    add(kLagrange, {true, kActivity, kCost, kPhase, 0}, 0.5);
  }

  void takeTurn(Arm& arm) {
    const uint64_t start = engine_.work(), length = turnLength_;
    const Domain before = cost_ >= 0 && search_.solved ? engine_.domain(cost_) : Domain();
    turnLength_ = std::max<uint64_t>(std::min(length + length / 4, 1'000'000UL), start / 100);
    search_.use(arm.strategy);
    work(arm, length);
    engine_.propagate();
    const double spent = real(engine_.work() - start);
    if (before.size > 0) {
      const double scale = real(length) / spent / real(before.size);
      arm.improving += (scale * real(before.max - engine_.domain(cost_).max) - arm.improving) / 4;
      arm.proving += (scale * real(engine_.domain(cost_).min - before.min) - arm.proving) / 4;
    }
    arm.clock += spent / shareOf(arm);
  }

  // What an arm needs is built at its first turn, which an easy problem never reaches.
  void work(Arm& arm, uint64_t length) {
    const uint64_t until = engine_.work() + length;
    if ((arm.kind == kAnnealing || arm.kind == kLns) && search_.definitions().inputs.size() <= 2) arm.kind = kTree;
    if (arm.kind == kAnnealing) return (annealing_ ? *annealing_ : annealing_.emplace(search_)).work(length);
    if (arm.kind == kCores) return cores_.work(until);
    if (arm.kind == kLagrange) lagrange_->work(until - length / 2);
    while (engine_.propagate() && !search_.finished()) {
      arm.kind == kLns ? (arm.lns ? *arm.lns : arm.lns.emplace(search_)).step() : searchTree(arm);
      if (engine_.work() >= until) return;
    }
  }

  // Any better solution is worth having, but a bound only if it moves fast enough to meet the cost. Learning pays when
  // its clauses span far fewer levels than the search is deep.
  double shareOf(const Arm& arm) const {
    double improving = 1e-4, proving = 0.02;
    for (const Arm& other : arms_) improving += other.improving, proving += other.proving;
    const bool learns = arm.kind == kTree && arm.strategy.learn;
    const double yield = learns ? std::clamp(4.5 - 6 * search_.glue / search_.depth, 0.15, 3.0) : 1;
    return arm.share * yield * (1 + 10 * (arm.improving / improving + arm.proving / proving));
  }

  // Luby's sequence is 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman, 1993).
  Value cutoff(const Arm& arm) const {
    const string policy = get("restarts");
    if (policy == "off") return INT64_MAX;
    const double listed = cost_ < 0 ? real(search_.result.solutions) : 0;  // to restart a fruitful count is a waste
    if (policy == "geometric" || (policy == "auto" && !arm.strategy.learn))
      return static_cast<Value>(std::min(10 * (std::pow(1.05, arm.runs) + listed), 1e18));
    uint64_t i = arm.runs + 1;
    while (!std::has_single_bit(i + 1)) i -= std::bit_floor(i) - 1;
    return 25 * static_cast<Value>(i + 1);
  }

  // After a solution it aims at a larger improvement each time, for as long as that succeeds.
  void searchTree(Arm& arm) {
    vector<Atom> aim;
    if (stride_ > 1) aim = {engine_.atMost(cost_, std::max(search_.bestCost - stride_, engine_.domain(cost_).min))};
    const bool solved = search_.run(aim, cutoff(arm)) == Search::kSolution;
    arm.runs += solved || !aim.empty() ? 0 : 1;
    if (cost_ >= 0 && on("strides")) stride_ = solved ? std::min(2 * stride_ + 1, kMaxMagnitude) : stride_ / 4;
  }

  Search& search_;
  Engine& engine_;
  Var cost_;
  vector<Arm> arms_;
  uint64_t turnLength_ = 1000;  // short at first, so that an easy problem soon meets the arm that suits it
  Value stride_ = 0;
  optional<Lagrange> lagrange_;
  Cores cores_{search_};
  optional<Annealing> annealing_;
};

}  // namespace mini
