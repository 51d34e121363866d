#include "tests/checking/witnessed_run.h"

#include <chrono>

#include "api/worker.h"
#include "extras/portfolio/portfolio.h"
#include "extras/symmetry/symmetry.h"
#include "model/checker.h"
#include "model/flatten.h"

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
optional<vector<Value>> anySolutionOf(Problem problem, const Switches& switches) {
  problem.costs.clear();
  problem.objective.clear();
  Engine engine;
  const Options options = optionsOf(switches);
  Worker worker(problem, engine, options, [](const vector<Index>& /*solution*/) {});
  worker.post();
  worker.run();
  const Incumbent& found = worker.context().incumbent;
  if (!found.exists()) return nullopt;
  return mapped(numbersBelow(problem.variables()),
                [&](Var x) { return engine.domain(x).value(found[x]); });
}

// Follows the solution from one form of the problem to the next.
class Escort {
 public:
  Escort(const Instance& instance, vector<Value> solution, bool optimize)
      : solution_(std::move(solution)) {
    if (const optional<string> fault = checker::findViolation(instance, {solution_}))
      throw Error("the witness is no solution: " + *fault);
    if (optimize) cost_ = instance.sign() * Solution{solution_}[instance.objective()->expr];
  }

  // With its auxiliary variables.
  const vector<Value>& values() const { return values_; }

  void follow(const Problem& problem, const string& step) {
    optional<vector<Value>> values = completedIn(problem);
    if (!values) throw Lost(step + " loses the solution");
    values_ = *values;
    solution_ = mapped(problem.aliases, [&](Var x) { return values_[x]; });
    if (problem.hasCost() && !costsTheSameIn(problem)) throw Lost(step + " changes the objective");
  }

  // Goes over to the image that the breaking keeps, with values for the breaking's own variables.
  // The problem has its cost variable by now.
  void breakSymmetries(const Problem& problem, const Options& options) {
    const Options textbook = optionsOf({{"preset", "classic"}});
    Engine engine;
    Worker worker(problem, engine, textbook, [](const vector<Index>& /*solution*/) {});
    worker.post();
    const Settings settings(options);
    Workspace workspace(worker.context(), settings, options);
    if (options.goal == Goal::Best) Portfolio(workspace, symmetryBreaking(workspace)).prepare();
    workspace.canonicalise(values_);
    solution_ = mapped(problem.aliases, [&](Var x) { return values_[x]; });
    cost_ = problem.costOf([&](Var x) { return values_[x]; });
    follow(problem, "a symmetry");
    if (problem.hasCost()) values_[problem.cost] = cost_;
    for (Var x = 0; x < problem.variables(); ++x) engine.post(engine.equals(x, values_[x]));
    if (!engine.propagate()) throw Lost("the breaking of symmetries loses the canonical image");
    values_ = mapped(engine.domains(), &Domain::min);
  }

 private:
  optional<vector<Value>> completedIn(Problem problem) const {
    for (size_t x = 0; x < solution_.size(); ++x)
      problem.restrict(problem.aliases[x], {solution_[x], solution_[x]});
    return anySolutionOf(std::move(problem), {{"preset", "classic"}});
  }

  bool costsTheSameIn(const Problem& problem) const {
    Value total = problem.offset;
    for (const auto [coeff, x] : problem.objective) total += coeff * values_[x];
    if (!problem.objective.empty() && total != cost_) return false;
    return problem.costOf([&](Var x) { return values_[x]; }) == cost_ && problem.leastCost <= cost_;
  }

  vector<Value> solution_;
  vector<Value> values_;
  Value cost_ = 0;
};

}  // namespace

Answer byWitnessedRun(const Instance& instance, vector<Value> solution, const Options& options) {
  return byWitnessedRun(instance, std::move(solution), options, passesFor(options),
                        [](Context& /*context*/) {});
}

Answer byWitnessedRun(const Instance& instance, vector<Value> solution, const Options& options,
                      const vector<Pass>& passes, const Equipment& extra) {
  const bool optimize = options.goal == Goal::Best && instance.objective();
  Escort escort(instance, std::move(solution), optimize);
  Problem problem = flatten(instance, numbersBelow(instance.constraints().size()), optimize,
                            deadlineOf(options));
  escort.follow(problem, "flattening");
  for (const Pass& pass : passes) {
    apply(pass, problem, options);
    escort.follow(problem, cat("the pass '", pass.name, "'"));
  }
  addCostVariable(problem);
  escort.breakSymmetries(problem, options);
  Engine engine;
  Worker worker(problem, engine, options, [](const vector<Index>& /*solution*/) {});
  worker.inspect([&](Context& context) {
    context.engine.attachment<Witness>(context, instance, escort.values());
    extra(context);
  });
  worker.post();
  worker.run();
  const Incumbent& best = worker.context().incumbent;
  if (options.goal != Goal::Best)
    return {worker.context().total.value_or(best.count()).asInteger().value()};
  if (!best.exists()) return {};
  return optimize ? Answer{1, instance.sign() * best.cost()} : Answer{1};
}

}  // namespace mini::test
