// One sequential run that takes turns among several ways of searching, its arms. They share the engine, so also its
// clauses, weights and bounds. An arm's share of the work follows what it has achieved lately. No share falls to zero
// and cutoffs grow without end, so the search is complete.
#include "search/portfolio.h"

#include <cstring>
#include "search/cores.h"
#include "search/lagrange.h"
#include "search/lns.h"

namespace mini {

// 1, 1, 2, 1, 1, 2, 4, ... (Luby, Sinclair and Zuckerman, 1993).
static std::uint64_t luby(std::uint64_t i) {
  while (!std::has_single_bit(i + 1)) i -= std::bit_floor(i) - 1;
  return (i + 1) / 2;
}

class Portfolio {
 public:
  Portfolio(Search& search, const Options& options)
      : search_(search), engine_(search.engine), options_(options), restarts_(options.get("restarts")) {}

  void run() {
    if (engine_.propagate() && on("presolve") && on("probing")) probe();
    if (engine_.refuted()) return void(search_.run({}, 0));
    search_.cost < 0 ? addSatisfactionArms() : addOptimisationArms();
    while (!search_.finished()) {
      const auto due = [&](const Arm& arm) { return arm.needsSolution && search_.best.empty() ? HUGE_VAL : arm.clock; };
      Arm& arm = *std::ranges::min_element(arms_, {}, due);
      if (search_.best.empty()) {
        for (Arm& other : arms_) other.clock = other.needsSolution ? arm.clock : other.clock;
      }
      takeTurn(arm);
    }
  }

 private:
  struct Arm {
    Strategy strategy;
    double share;
    bool needsSolution;
    std::function<void(Arm&, std::uint64_t until)> step;
    const char* name;
    double clock = 0, success = 0, spent = 0;
    std::uint64_t runs = 0;
  };

  bool on(const char* name) const { return options_.get(name) != "off"; }

  // Singleton consistency on small domains, in one pass (Debruyne and Bessière, IJCAI 1997).
  void probe() {
    const std::uint64_t until = engine_.work() + tune("probe", 1e7);
    for (Var x = 0; x < std::ssize(search_.phases) && engine_.work() < until; ++x) {
      for (Index a = 0; a < engine_.domain(x).capacity && engine_.domain(x).capacity <= 32 && !engine_.refuted(); ++a) {
        const Atom trial = {x, Rel::Eq, a};
        if (engine_.isTrue(trial) || engine_.isFalse(trial)) continue;
        const auto listener = std::exchange(engine_.onChange, {});  // trials are no part of the tree
        engine_.decide(trial);
        const bool consistent = engine_.propagate();
        engine_.backtrack(0);
        engine_.onChange = listener;
        if (!consistent && engine_.post(!trial, {})) engine_.propagate();
      }
    }
  }

  template <class Rule, class Names>
  void override(Rule& rule, const Names& names, const char* option) const {
    const auto chosen = std::ranges::find(names, options_.get(option));
    if (chosen != names.end()) rule = static_cast<Rule>(chosen - names.begin());
  }

  void add(const char* name, Strategy strategy, double share, bool needsSolution, std::function<void(Arm&, std::uint64_t)> step) {
    if (getenv("only") && !strstr(getenv("only"), name)) return;
    if (getenv(name)) share = atof(getenv(name));
    if (share == 0) return;
    if (options_.get("learn") != "auto") strategy.learn = on("learn");
    override(strategy.var, kVarRules, "var");
    override(strategy.val, kValRules, "val");
    override(strategy.memory, std::array{"off", "phase", "best"}, "saving");
    override(strategy.lastConflict, std::array{"off", "on", "2"}, "last-conflict");
    arms_.push_back({strategy, share, needsSolution, std::move(step), name});
  }

  void addSearch(const char* name, Strategy strategy, double share) {
    if (options_.get("learn") == (strategy.learn ? "off" : "on") || (restarts_ == "off" && !arms_.empty())) return;
    add(name, strategy, share, false, [this](Arm& arm, std::uint64_t /*until*/) { searchOnce(arm); });
  }

  void addSatisfactionArms() {
    if (getenv("arm")) { const char* s = getenv("arm"); return addSearch("x", {s[0] == '1', VarRule(s[1] - '0'), ValRule(s[2] - '0'), Memory(s[3] - '0'), s[4] - '0'}, 1); }
    addSearch("m1", {false, VarRule::Cacd, ValRule::Min, Memory::None, 1}, 1);
    addSearch("l1", {true, VarRule::Activity, ValRule::Min, Memory::Phase, 0}, 1);
    addSearch("m2", {false, VarRule::Wdeg, ValRule::Min, Memory::Phase, 1}, 1);
    addSearch("l2", {true, VarRule::ActivityDom, ValRule::Min, Memory::Phase, 0}, 1);
  }

  void addOptimisationArms() {
    addSearch("m1", {false, VarRule::Cacd, ValRule::Cost, Memory::Best, 1}, 1);
    addSearch("l1", {true, VarRule::Activity, ValRule::Cost, Memory::Best, 0}, 1);
    if (restarts_ == "off") return;
    if (on("lagrange") && lagrange_.emplace(search_).applies()) {
      add("lag", {true, VarRule::Activity, ValRule::Cost, Memory::Phase, 0}, 0.3, true, [this](Arm&, std::uint64_t until) {
        lagrange_->work((engine_.work() + until) / 2);
        while (engine_.work() < until && !search_.finished()) search_.run({}, 100);
      });
    }
    if (on("cores") && on("learn") && search_.problem.objective.size() > 1) {
      cores_.emplace(search_);
      add("core", {true, VarRule::Activity, ValRule::Cost, Memory::Best, 0}, 1, true, [this](Arm&, std::uint64_t until) { cores_->work(until); });
    }
    if (on("lns") && lns_.emplace(search_, findDefinitions(search_.problem)).applies()) {
      add("lnsm", {false, VarRule::Cacd, ValRule::Cost, Memory::None, 1}, 1, true, [this](Arm&, std::uint64_t) { lns_->step(); });
    }
  }

  std::uint64_t cutoff(Arm& arm) const {
    ++arm.runs;
    if (restarts_ == "off") return std::numeric_limits<std::uint64_t>::max();
    if (restarts_ == "luby" || (restarts_ == "auto" && arm.strategy.learn)) return tune("luby", 50) * luby(arm.runs);
    return static_cast<std::uint64_t>(std::min(10 * std::pow(tune("geo", 1.05), arm.runs), 1e18));
  }

  // After a solution, aims at a larger improvement each time, for as long as that succeeds.
  void searchOnce(Arm& arm) {
    std::vector<Atom> aim;
    if (stride_ > 1) aim.push_back(engine_.atMost(search_.cost, std::max(search_.bestCost - stride_, engine_.domain(search_.cost).min)));
    const bool solved = search_.run(aim, cutoff(arm)) == Search::kSolution;
    if (solved || !aim.empty()) --arm.runs;
    if (search_.cost >= 0 && on("strides")) stride_ = solved ? std::min(2 * stride_ + 1, kMaxMagnitude) : stride_ / 4;
  }

  void takeTurn(Arm& arm) {
    const auto gap = [&] { return search_.cost < 0 ? 0 : engine_.domain(search_.cost).size; };
    const std::uint64_t start = engine_.work(), until = start + std::max<std::uint64_t>(tune("slice", 1e6), start / 100);
    const Index before = gap();
    search_.use(arm.strategy);
    do arm.step(arm, until);
    while (engine_.work() < until && !search_.finished());
    arm.success += ((gap() < before ? 1 : 0) - arm.success) / 4;
    arm.clock += static_cast<double>(engine_.work() - start) / (arm.share * (1 + 4 * arm.success));
    arm.spent += engine_.work() - start;
    if (getenv("dbg")) fprintf(stderr, "%s work %.0fM of %.0fM t=%.2f confl %lu ratio %.2f glue %.1f depth %.1f len %.1f %ld..%ld\n", arm.name, arm.spent / 1e6, engine_.work() / 1e6, clock() / 1e6, search_.result.conflicts, search_.glueRatio, search_.glue, search_.depth, search_.length, search_.cost < 0 ? 0 : engine_.domain(search_.cost).min, search_.bestCost);
  }

  Search& search_;
  Engine& engine_;
  const Options& options_;
  std::string restarts_;
  std::vector<Arm> arms_;
  Value stride_ = 0;
  std::optional<Lagrange> lagrange_;
  std::optional<Cores> cores_;
  std::optional<Lns> lns_;
};

void runPortfolio(Search& search, const Options& options) { Portfolio(search, options).run(); }

}  // namespace mini
