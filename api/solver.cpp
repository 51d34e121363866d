// The way from a model to a result: flatten, presolve, search, and check each solution against the
// model as it was written.
#include <chrono>

#include "api/catalogue.h"
#include "api/clash.h"
#include "api/start.h"
#include "api/worker.h"
#include "model/checker.h"
#include "model/describe.h"
#include "model/expression.h"
#include "model/flatten.h"

namespace mini {
namespace {

constexpr double kSecondsBetweenReports = 0.1;
constexpr int kStepsPerCheckedItem = 20;
constexpr int kPollsPerClockReading = 16;  // while loading, when polls come thick and fast

struct Interrupted {};

void markVariables(span<const Expr> list, vector<bool>& marks) {
  for (const Expr& e : list) {
    if (isVariable(e)) marks[e.value] = true;
    markVariables(e.args, marks);
  }
}

// Gives each variable that the instance never mentions its least value.
void fixUnusedVariables(const Instance& instance, Problem& problem) {
  vector<bool> used(instance.variables());
  for (const Constraint& constraint : instance.constraints())
    markVariables(constraint.operands(), used);
  if (instance.objective()) markVariables(span(&instance.objective()->expr, 1), used);
  for (int x = 0; x < instance.variables(); ++x)
    if (!used[x]) problem.restrict(x, {-kMaxValue, instance.domainOf(x).min()});
}

// A variable in no constraint multiplies the count, so it need not be enumerated. Fixes those, and
// returns the factor. What is only implied does not constrain a variable of the instance.
Natural setAsideFreeVariables(Problem& problem) {
  vector<bool> used(problem.variables());
  for (const Primitive& p : problem.primitives)
    for (const int x : p.scope())
      if (p.role != Primitive::Role::Implied || x >= ssize(problem.aliases)) used[x] = true;
  Natural copies = 1;
  Value factor = 1;  // long products are costly, so small factors are gathered first
  for (int x = 0; x < problem.variables(); ++x) {
    problem.poll();
    IntSet& domain = problem.domains[x];
    if (used[x]) continue;
    if (factor > kMaxMagnitude / domain.size()) {
      copies = factor * copies;
      factor = 1;
    }
    factor *= domain.size();
    domain = IntSet(domain.min(), domain.min());
  }
  return factor * copies;
}

Solution solutionOf(const Problem& problem, const Engine& engine, const vector<Index>& indices) {
  return {mapped(problem.aliases, [&](Var x) { return engine.domain(x).value(indices[x]); })};
}

// One call of Solver::solve().
class Run {
 public:
  Run(const Instance& instance, const Options& options, const Solver& solver,
      const std::atomic<bool>& stopped, const CustomSearch* custom, const StartValues& start)
      : instance_(instance), options_(options), solver_(solver), stopped_(stopped), custom_(custom),
        start_(instance, start) {}

  Result solve() {
    const vector<int> all = numbersBelow(instance_.constraints().size());
    vector<int> clash;
    try {
      if (const optional<Solution>& known = start_.solution()) publish(*known);
      if (!result_.best || instance_.objective()) search(all);
      if (options_.goal == Goal::Why && !result_.best) {
        clash = all;
        shrinkClash(clash, [&](const vector<int>& rest) { return isSatisfiable(rest); });
      }
      result_.complete = true;
    } catch (const Interrupted&) {
      result_.complete = false;
    } catch (const std::bad_alloc&) {
      result_.outOfMemory = true;
    }
    Result result = snapshot();
    if (worker_) worker_->observer().onEnd();
    result.clash = mapped(clash, [&](int number) { return describeConstraint(instance_, number); });
    return result;
  }

 private:
  using Clock = std::chrono::steady_clock;

  double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }

  Problem prepare(const vector<int>& constraints, bool optimize) {
    Problem problem = flatten(
        instance_, constraints, optimize, [this] { poll(); }, isObserved(options_));
    if (options_.skipUnused) fixUnusedVariables(instance_, problem);
    if (catalogue().presolve != nullptr) catalogue().presolve(problem, options_);
    addCostVariable(problem);
    return problem;
  }

  void search(const vector<int>& constraints) {
    problem_ = prepare(constraints, options_.goal == Goal::Best || options_.goal == Goal::Why);
    if (start_.isHint() && !problem_.symmetries.empty()) completeStart(constraints);
    if (result_.best && !instance_.objective()) return;
    if (options_.measureWidth && catalogue().width != nullptr)
      result_.width = catalogue().width(problem_);
    if (options_.goal == Goal::Count) copies_ = setAsideFreeVariables(problem_);
    Worker& worker = worker_.emplace(problem_, engine_, options_,
                                     std::bind_front(&Run::report, this));
    if (isObserved(options_))
      worker.watch(catalogue().observer(instance_, problem_, engine_, options_));
    if (custom_ != nullptr) worker.customise(*custom_);
    worker.post();
    result_.presolveSeconds = seconds();
    searching_ = true;
    poll();
    start_.follow(worker.context());
    worker.run();
    if (!result_.best) result_.status = Status::Unsatisfiable;
    else if (problem_.hasCost()) result_.status = Status::Optimal;
  }

  // Breaking symmetries may have ruled the hints out, so they are first followed without that.
  void completeStart(const vector<int>& constraints) {
    Problem problem = flatten(
        instance_, constraints, true, [this] { poll(); }, false);
    addCostVariable(problem);
    Options alone = options_;
    alone.threads = 1;
    Engine engine;
    Worker worker(problem, engine, alone, [](const vector<Index>& /*solution*/) {});
    worker.post();
    start_.follow(worker.context());
    worker.addStatisticsTo(result_);
    const Incumbent& found = worker.context().incumbent;
    if (!found.exists()) return;
    start_.offer(solutionOf(problem, engine, found.indices()));
    if (const optional<Solution>& known = start_.solution()) publish(*known);
  }

  bool isSatisfiable(const vector<int>& constraints) {
    const Problem problem = prepare(constraints, false);
    Engine engine;
    Worker worker(problem, engine, options_, [](const vector<Index>& /*solution*/) {});
    worker.post();
    worker.run();
    worker.addStatisticsTo(result_);
    return worker.context().incumbent.exists();
  }

  void poll() {
    ++polls_;
    if (!searching_ && polls_ % kPollsPerClockReading != 0) return;
    const double now = seconds();
    if (stopped_ || (options_.timeLimit && now >= *options_.timeLimit)) throw Interrupted();
    if (!searching_ || (bound() == result_.bound && now < nextReport_)) return;
    nextReport_ = now + kSecondsBetweenReports;
    const Result progress = snapshot();
    if (solver_.onProgress) solver_.onProgress(progress);
  }

  void report(const vector<Index>& indices) {
    Solution solution = solutionOf(problem_, engine_, indices);
    if (const optional<string> fault = checker::findViolation(instance_, solution))
      throw std::logic_error(*fault + blameFor(solution));
    engine_.work().add(kStepsPerCheckedItem *
                       (problem_.domains.size() + problem_.primitives.size()));
    if (instance_.objective()) solution.cost = solution[instance_.objective()->expr];
    if (problem_.hasCost() &&
        worker_->context().incumbent.cost() != instance_.sign() * *solution.cost)
      throw std::logic_error("the search has another cost for its solution than the model");
    const bool repeatsStart = start_.solution() && solution.cost == start_.solution()->cost;
    if (!repeatsStart) publish(solution);
    showProgress();
    if (stopped_) throw Interrupted();
  }

  void publish(const Solution& solution) {
    result_.status = Status::Satisfiable;
    result_.best = solution;
    ++result_.solutions;
    if (solver_.onSolution) solver_.onSolution(solution);
  }

  // Names the custom propagator, if any, that should have ruled a wrong solution out.
  string blameFor(const Solution& wrong) const {
    for (int id = 0; id < engine_.propagators(); ++id) {
      const Propagator& p = engine_.propagator(id);
      if (p.isCustom() && !checker::holds(instance_.constraints()[p.origin()], wrong))
        return cat("; the propagator '", p.name(), "' must fail once its variables are fixed so");
    }
    return "";
  }

  // The cost variable speaks only of solutions better than the best one.
  optional<Value> bound() const {
    if (!searching_ || !problem_.hasCost() || result_.status == Status::Unsatisfiable)
      return nullopt;
    if (result_.status == Status::Optimal) return result_.best->cost;
    const Past atRoot = engine_.past(problem_.cost, 0);
    Value least = atRoot.value(atRoot.lo);
    if (result_.best) least = std::min(least, instance_.sign() * *result_.best->cost);
    return instance_.sign() * least;
  }

  void showProgress() const {
    const optional<Value> least = bound();
    if (least && result_.best)
      worker_->observer().onProgress(seconds(), *result_.best->cost, *least);
  }

  Result snapshot() {
    if (!searching_) {
      result_.exactSolutions = cat(result_.solutions);
      return result_;
    }
    showProgress();
    result_.bound = bound();
    result_.searchSeconds = seconds() - result_.presolveSeconds;
    Result result = result_;
    worker_->addStatisticsTo(result);
    const Natural solutions = worker_->context().total.value_or(result_.solutions) * copies_;
    result.solutions = solutions.asInteger().value_or(UINT64_MAX);
    result.solutionsOverflow = !solutions.asInteger();
    result.exactSolutions = solutions.text();
    return result;
  }

  const Instance& instance_;
  const Options& options_;
  const Solver& solver_;
  const std::atomic<bool>& stopped_;
  const CustomSearch* custom_;
  Start start_;
  Clock::time_point began_ = Clock::now();
  uint64_t polls_ = 0;
  double nextReport_ = 0;
  bool searching_ = false;
  Natural copies_ = 1;  // how many solutions each one found stands for
  Problem problem_;
  Engine engine_;
  optional<Worker> worker_;
  Result result_;  // without the worker's statistics
};

}  // namespace

void Solver::use(const CustomSearch& search) { custom_ = std::make_shared<CustomSearch>(search); }

void Solver::startFrom(const Solution& solution) {
  start_.clear();
  for (int x = 0; x < ssize(solution.values); ++x)
    start_.emplace_back(variableNumber(x), solution.values[x]);
}

Result Solver::solve() {
  if (isObserved(options_) && catalogue().isClassic)
    throw Error("--trace and --tree need the full build, ./mini: run make");
  const StartValues start = isEnumerating(options_.goal) ? StartValues() : start_;
  return Run(*model_.data_, options_, *this, stopped_, custom_.get(), start).solve();
}

}  // namespace mini
