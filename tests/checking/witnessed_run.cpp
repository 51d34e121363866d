#include "tests/checking/witnessed_run.h"

#include <chrono>

#include "extras/globals/flat/full_flatten.h"
#include "extras/techniques/portfolio/portfolio.h"
#include "extras/techniques/portfolio/worker.h"
#include "extras/techniques/symmetry/symmetry.h"
#include "model/checker.h"

namespace mini::test {
namespace {

std::function<void()> deadlineOf(const Options& options) {
  using Clock = std::chrono::steady_clock;
  const std::chrono::duration<double> limit(options.timeLimit.value_or(HUGE_VAL));
  return [limit, start = Clock::now()] {
    if (Clock::now() - start > limit) throw Unfinished();
  };
}

// A value for each variable of the problem.
optional<vector<Value>> anySolutionOf(Draft draft, const Body& body) {
  draft.costs.clear();
  const FullProblem problem(Space(std::move(draft)), body);
  const Options options = optionsOf({{"preset", "classic"}});
  optional<vector<Value>> found;
  Worker worker(problem, options, [&](const vector<Value>& values) { found = values; });
  worker.post();
  worker.run();
  return found;
}

// Follows the solution from one form of the problem to the next.
class Escort {
 public:
  Escort(const FullInstance& instance, vector<Value> solution, bool optimize)
      : solution_(std::move(solution)) {
    if (const optional<string> fault = findFault(instance, {solution_}))
      throw Error("the witness is no solution: " + *fault);
    if (optimize) cost_ = instance.sign() * Solution{solution_}[instance.objective()->expr];
  }

  // With its auxiliary variables.
  const vector<Value>& values() const { return values_; }

  void follow(const FullProblem& problem, const string& step) {
    optional<vector<Value>> values = completedIn(problem);
    if (!values) throw Lost(step + " loses the solution");
    values_ = *values;
    solution_ = mapped(problem.aliases, [&](Var x) { return values_[x]; });
    if (problem.hasCost() && !costsTheSameIn(problem)) throw Lost(step + " changes the objective");
  }

  // Goes over to the image that the breaking keeps, with values for the breaking's own variables.
  // The problem has its cost variable by now.
  void breakSymmetries(const FullProblem& problem, const Options& options) {
    const Options textbook = optionsOf({{"preset", "classic"}});
    Worker worker(problem, textbook, [](const vector<Value>& /*solution*/) {});
    Engine& engine = worker.context().engine;
    worker.post();
    const Settings settings(options);
    Workspace workspace(worker.context(), settings, options);
    if (options.goal == Goal::Best) Portfolio(workspace, symmetryBreaking(workspace)).prepare();
    workspace.canonicalise(values_);
    solution_ = mapped(problem.aliases, [&](Var x) { return values_[x]; });
    cost_ = problem.costOf(values_);
    follow(problem, "a symmetry");
    if (problem.hasCost()) values_[problem.cost] = cost_;
    for (Var x = 0; x < problem.variables(); ++x) engine.post(engine.equals(x, values_[x]));
    if (!engine.propagate()) throw Lost("the breaking of symmetries loses the canonical image");
    values_ = mapped(engine.domains(), &Domain::min);
  }

 private:
  optional<vector<Value>> completedIn(const FullProblem& problem) const {
    Draft draft = problem;
    for (size_t x = 0; x < solution_.size(); ++x)
      draft.restrict(problem.aliases[x], {solution_[x], solution_[x]});
    return anySolutionOf(std::move(draft), problem);
  }

  bool costsTheSameIn(const FullProblem& problem) const {
    Value total = problem.offset;
    for (const auto [coeff, x] : problem.objective) total += coeff * values_[x];
    if (!problem.objective.empty() && total != cost_) return false;
    return problem.costOf(values_) == cost_ && problem.costRange.lo <= cost_;
  }

  vector<Value> solution_;
  vector<Value> values_;
  Value cost_ = 0;
};

}  // namespace

Answer byWitnessedRun(const FullInstance& instance, vector<Value> solution,
                      const Options& options) {
  return byWitnessedRun(instance, std::move(solution), options, passesFor(options),
                        [](Context& /*context*/) {});
}

Answer byWitnessedRun(const FullInstance& instance, vector<Value> solution, const Options& options,
                      const vector<Pass>& passes, const Inspector& extra) {
  const bool optimize = options.goal == Goal::Best && instance.objective();
  Escort escort(instance, std::move(solution), optimize);
  FullProblem problem = flatten(instance, numbersBelow(instance.constraints().size()),
                                {.optimize = optimize, .poll = deadlineOf(options)});
  escort.follow(problem, "flattening");
  for (const Pass& pass : passes) {
    apply(pass, problem, options);
    escort.follow(problem, cat("the pass '", pass.name, "'"));
  }
  problem.boundObjective();
  escort.breakSymmetries(problem, options);
  std::mutex mutex;
  std::deque<Witness> witnesses;  // one for each thread
  Worker worker(problem, options, [](const vector<Value>& /*solution*/) {});
  worker.settings().inspector = [&](Context& context) {
    const std::lock_guard lock(mutex);
    witnesses.emplace_back(context, instance, escort.values());
    extra(context);
  };
  worker.post();
  worker.run();
  const Incumbent& best = worker.context().incumbent;
  if (options.goal != Goal::Best)
    return {worker.context().total.value_or(best.count).asInteger().value()};
  if (!best.exists()) return {};
  return optimize ? Answer{1, instance.sign() * best.cost} : Answer{1};
}

}  // namespace mini::test
