// The way from a model to a result: flatten, presolve, post, search, and check each solution against the model.
#include <chrono>

#include "model/checker.h"
#include "model/presolve.h"
#include "propagators/post.h"
#include "search/portfolio.h"

namespace mini {
namespace {

using Goal = Options::Goal;
struct Interrupted {};

class Run {
 public:
  Run(const Instance& instance, const Options& options, const Solver& solver, const std::atomic<bool>& stopped)
      : instance_(instance), options_(options), solver_(solver), stopped_(stopped), enumerating_(options.goal == Goal::All || options.goal == Goal::Count) {}

  Result solve() {
    std::vector<int> all(instance_.constraints.size());
    std::iota(all.begin(), all.end(), 0);
    try {
      solveMain(all);
      if (options_.goal == Goal::Why && result_.status == Status::Unsatisfiable) shrink(clash_ = all);
      result_.complete = true;
    } catch (const Interrupted&) {
      result_.complete = false;
    } catch (const std::bad_alloc&) {
      result_.outOfMemory = true;
    }
    if (search_) update();
    search_.reset();  // makes room, should memory have run out
    if (observer_) observer_->writePage(history_);
    for (const int constraint : clash_) result_.clash.push_back(instance_.describe(constraint));
    return result_;
  }

 private:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

  void poll() {
    if (stopped_ || (options_.timeLimit && seconds() >= *options_.timeLimit)) throw Interrupted();
    if (!search_) return;
    const std::optional<Value> old = std::exchange(result_.bound, bound());
    if (old == result_.bound && seconds() < nextReport_) return;
    if (old != result_.bound) record();
    nextReport_ = seconds() + 0.1;
    update();
    if (solver_.onProgress) solver_.onProgress(result_);
  }

  Problem prepare(const std::vector<int>& constraints, bool optimize) {
    Problem problem = flatten(instance_, constraints, optimize, [this] { ++steps_ % 16 == 0 ? poll() : void(); });
    const auto on = [&](const char* name) { return options_.get("presolve") == "on" && options_.get(name) == "on"; };
    if (on("presolve")) mergeAliases(problem);
    if (on("presolve")) expandObjective(problem);
    const auto cliques = on("cliques") ? recoverCliques(problem) : std::vector<std::vector<int>>();
    if (on("symmetry") && !enumerating_) breakValueSymmetry(problem, cliques);
    if (on("clauses")) recoverClauses(problem);
    return problem;
  }

  void solveMain(const std::vector<int>& constraints) {
    problem_ = prepare(constraints, !enumerating_);
    if (options_.goal == Goal::Count) setAsideFreeVariables();
    if (options_.trace != nullptr || options_.tree != nullptr) observer_.emplace(instance_, problem_, engine_, options_);
    search_.emplace(problem_, engine_, options_, result_, post(problem_, options_, engine_));
    search_->observer = observer_ ? &*observer_ : nullptr;
    search_->onSolution = [this](const std::vector<Value>& values) { report(values); };
    engine_.poll = [this] { poll(); };
    result_.presolveSeconds = seconds();
    poll();
    runPortfolio(*search_, options_);
    if (!result_.best) result_.status = Status::Unsatisfiable;
    if (result_.best && instance_.objective && !enumerating_) result_.status = Status::Optimal;
  }

  // A variable in no constraint multiplies the count, so it need not be enumerated.
  void setAsideFreeVariables() {
    std::vector<bool> used(problem_.domains.size());
    for (const Primitive& p : problem_.primitives) {
      for (const int x : p.scope()) used[x] = true;
    }
    for (std::size_t x = 0; x < used.size(); ++x) {
      IntSet& domain = problem_.domains[x];
      if (used[x] || multiplier_ > static_cast<std::uint64_t>(kMaxMagnitude / domain.size())) continue;
      multiplier_ *= domain.size();
      domain = {domain.min(), domain.min()};
    }
  }

  void report(const std::vector<Value>& values) {
    Solution solution;
    for (const int x : problem_.aliases) solution.values.push_back(values[x]);
    if (const auto fault = findViolation(instance_, solution)) throw std::logic_error("a wrong solution was found: " + *fault);
    if (instance_.objective) solution.cost = solution[instance_.objective->expr];
    if (__builtin_add_overflow(result_.solutions, multiplier_, &result_.solutions)) throw Error("the count passes the limit of 2^64 - 1");
    result_.best = std::move(solution);
    result_.status = Status::Satisfiable;
    record();
    if (solver_.onSolution) solver_.onSolution(*result_.best);
    if (stopped_) throw Interrupted();
  }

  // The cost variable speaks only of solutions better than the best one.
  std::optional<Value> bound() const {
    if (result_.status == Status::Optimal) return result_.best->cost;
    if (search_->cost < 0 || result_.status == Status::Unsatisfiable) return std::nullopt;
    const Value sign = instance_.objective->maximize ? -1 : 1;
    const Value least = engine_.domain(search_->cost).value(engine_.past(search_->cost, 0).lo);
    return sign * (result_.best ? std::min(least, sign * result_.best->cost.value_or(0)) : least);
  }

  void record() {
    if (options_.tree == nullptr || !result_.best || !bound()) return;
    history_.push_back({seconds(), static_cast<double>(*result_.best->cost), static_cast<double>(*bound())});
  }

  void update() {
    result_.bound = bound();
    result_.searchSeconds = seconds() - result_.presolveSeconds;
    for (const auto& [kind, tally] : engine_.activity) result_.propagators[kind] = {tally.calls, tally.removals};
  }

  // Drops ever smaller runs of constraints while the rest stay unsatisfiable (Bakker et al., IJCAI 1993).
  void shrink(std::vector<int>& clash) {
    for (auto length = std::bit_floor(clash.size()); length > 0; length /= 2) {
      for (std::size_t first = 0; first < clash.size();) {
        std::vector<int> rest = clash;
        rest.erase(rest.begin() + std::ptrdiff_t(first), rest.begin() + std::ptrdiff_t(std::min(first + length, rest.size())));
        if (isSatisfiable(rest)) first += length;
        else clash = rest;
      }
    }
  }

  bool isSatisfiable(const std::vector<int>& constraints) {
    const Problem problem = prepare(constraints, false);
    Engine engine;
    Result result;
    Search search(problem, engine, options_, result, post(problem, options_, engine));
    search.onSolution = [&](const std::vector<Value>&) { ++result.solutions; };
    engine.poll = [this] { poll(); };
    runPortfolio(search, options_);
    return result.solutions > 0;
  }

  const Instance& instance_;
  const Options& options_;
  const Solver& solver_;
  const std::atomic<bool>& stopped_;
  bool enumerating_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double nextReport_ = 0;
  std::uint64_t steps_ = 0, multiplier_ = 1;
  Result result_;
  Problem problem_;
  Engine engine_;
  std::optional<Observer> observer_;
  std::optional<Search> search_;
  std::vector<int> clash_;
  std::vector<std::array<double, 3>> history_;  // seconds, cost and bound
};

}  // namespace

Result Solver::solve() { return Run(*model_.instance_, options_, *this, stopped_).solve(); }

}  // namespace mini
