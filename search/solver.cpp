// The way from a model to a result: flatten, presolve, post, search, and check each solution against the model.
#include <chrono>

#include "model/checker.h"
#include "model/clausify.h"
#include "model/cliques.h"
#include "model/symmetry.h"
#include "search/portfolio.h"

namespace mini {

struct Run {
  Run(const Instance& instance, const Options& options, const Solver& solver, const std::atomic<bool>& stopped)
      : instance_(instance), options_(options), solver_(solver), stopped_(stopped) {}

  Result solve() {
    const vector<int> all = map(iota(instance_.constraints.size()));
    try {
      search(all);
      if (options_.goal == Goal::Why && !result_.best) shrink(clash_ = all);
      result_.complete = true;
    } catch (const Interrupted&) {
      result_.complete = false;
    } catch (const std::bad_alloc&) {
      result_.outOfMemory = true;
    }
    if (search_) update();
    if (observer_) observer_->finish();
    result_.clash = map(clash_, [&](int constraint) { return instance_.describe(constraint); });
    return std::move(result_);
  }

 private:
  struct Interrupted {};

  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }
  Value cost() const { return result_.best ? result_.best->cost.value_or(0) : 0; }
  bool enumerating() const { return options_.goal == Goal::All || options_.goal == Goal::Count; }

  void poll() {
    if (stopped_ || seconds() >= options_.timeLimit.value_or(HUGE_VAL)) throw Interrupted();
    if (!search_ || (result_.bound == bound() && seconds() < nextReport_)) return;
    nextReport_ = seconds() + 0.1;
    update();
    if (solver_.onProgress) solver_.onProgress(result_);
  }

  Problem prepare(const vector<int>& constraints, bool optimize) {
    Problem problem = flatten(instance_, constraints, optimize, [this] { ++steps_ % 16 == 0 ? poll() : void(); });
    const auto on = [&](const char* option) { return options_.get(option) == "on"; };
    if (!on("presolve")) return problem;
    mergeAliases(problem);
    expandObjective(problem);
    const auto found = on("cliques") ? cliques::recover(problem) : std::set<vector<int>>();
    if (on("symmetry") && !enumerating()) breakValueSymmetry(problem, found);
    if (on("clauses")) clausify::restate(problem);
    return problem;
  }

  void search(const vector<int>& constraints) {
    problem_ = prepare(constraints, !enumerating());
    if (options_.goal == Goal::Count) setAsideFreeVariables();
    if (options_.trace || options_.tree) observer_.emplace(instance_, problem_, engine_, options_);
    search_.emplace(problem_, engine_, options_, result_).observer = observer_ ? &*observer_ : nullptr;
    search_->onSolution = [this] { return report(); };
    engine_.poll = [this] { poll(); };
    result_.presolveSeconds = seconds();
    poll();
    Portfolio(*search_).run();
    if (observer_ && engine_.refuted() && engine_.conflict().cause.source != Cause::kFact) observer_->tellFailure(0);
    result_.status = !result_.best ? Status::Unsatisfiable : problem_.cost >= 0 ? Status::Optimal : Status::Satisfiable;
  }

  // A variable in no constraint multiplies the count, so it need not be enumerated.
  void setAsideFreeVariables() {
    vector<bool> used(problem_.domains.size());
    for (const Primitive& p : problem_.primitives)
      for (const int x : p.scope()) used[x] = true;
    for (int x = 0; IntSet & d : problem_.domains)
      if (!used[x++] && copies_ <= kMaxMagnitude / d.size()) copies_ *= exchange(d, IntSet(d.values(1))).size();
  }

  Value report() {
    Solution solution = {map(problem_.aliases, [&](int x) { return engine_.domain(x).min; })};
    if (const auto fault = checker::findViolation(instance_, solution)) throw std::logic_error(*fault);
    if (instance_.objective) solution.cost = solution[instance_.objective->expr];
    instance_.limit(1, "the count", __int128{result_.solutions} + copies_, INT64_MAX);
    result_.solutions += copies_;
    result_.status = Status::Satisfiable;
    const Solution& best = result_.best.emplace(std::move(solution));
    if (solver_.onSolution) solver_.onSolution(best);
    if (observer_) update();
    if (stopped_) throw Interrupted();
    return instance_.sign() * best.cost.value_or(0);
  }

  // The cost variable speaks only of solutions better than the best one.
  optional<Value> bound() const {
    if (problem_.cost < 0 || result_.status == Status::Unsatisfiable) return nullopt;
    const Value best = result_.best ? instance_.sign() * cost() : INT64_MAX;
    const Value least = engine_.domain(problem_.cost).value(engine_.past(problem_.cost, 0).lo);
    return instance_.sign() * (result_.status == Status::Optimal ? best : std::min(least, best));
  }

  void update() {
    result_.bound = bound();
    if (observer_ && result_.best && result_.bound) observer_->plot(seconds(), cost(), *result_.bound);
    result_.searchSeconds = seconds() - result_.presolveSeconds;
    for (const auto& [kind, tally] : engine_.activity) result_.propagators[kind] = {tally.calls, tally.removals};
  }

  // Drops ever shorter runs of constraints while the rest stay unsatisfiable (Bakker et al., IJCAI 1993).
  void shrink(vector<int>& clash) {
    for (auto length = ssize(clash); length > 0; length /= 2) {
      for (std::ptrdiff_t first = 0; first < ssize(clash);) {
        vector<int> rest = clash;
        rest.erase(rest.begin() + first, rest.begin() + std::min(first + length, ssize(rest)));
        if (isSatisfiable(prepare(rest, false))) first += length;
        else clash = rest;
      }
    }
  }

  bool isSatisfiable(const Problem& problem) {
    Engine engine;
    engine.poll = engine_.poll;
    Search search(problem, engine, options_, result_);
    Portfolio(search).run();
    return search.solved;
  }

  const Instance& instance_;
  const Options& options_;
  const Solver& solver_;
  const std::atomic<bool>& stopped_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double nextReport_ = 0;
  Value steps_ = 0, copies_ = 1;
  Result result_;
  Problem problem_;
  Engine engine_;
  optional<Observer> observer_;
  optional<Search> search_;
  vector<int> clash_;
};

Result Solver::solve() { return Run(*model_.data_, options_, *this, stopped_).solve(); }

}  // namespace mini
