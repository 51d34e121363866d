#include "tests/checking/witnessed_run.h"

#include <chrono>

#include "api/worker.h"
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
  Value cost() const { return cost_; }

  void follow(const Problem& problem, const string& step, bool mayLoseIt = false) {
    optional<vector<Value>> values = completedIn(problem);
    if (!values && mayLoseIt) values = equalIn(problem);
    if (!values) throw Lost(step + " loses the solution");
    values_ = *values;
    solution_ = mapped(problem.aliases, [&](Var x) { return values_[x]; });
    if (problem.hasCost() && !costsTheSameIn(problem)) throw Lost(step + " changes the objective");
  }

 private:
  optional<vector<Value>> completedIn(Problem problem) const {
    for (size_t x = 0; x < solution_.size(); ++x)
      problem.restrict(problem.aliases[x], {solution_[x], solution_[x]});
    return anySolutionOf(std::move(problem), {{"preset", "classic"}});
  }

  optional<vector<Value>> equalIn(Problem problem) {
    for (const LinearSum& sum : problem.costs)
      problem.primitives.push_back(Primitive::linear(sum.terms, Op::Le, cost_ - sum.constant));
    optional<vector<Value>> values = anySolutionOf(problem, {});
    if (values) cost_ = problem.costOf([&](Var x) { return (*values)[x]; });
    return values;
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
    pass.run(problem);
    escort.follow(problem, cat("the pass '", pass.name, "'"), pass.losesSolutions);
  }
  addCostVariable(problem);
  vector<Value> values = escort.values();
  values.resize(problem.variables(), escort.cost());
  Engine engine;
  Worker worker(problem, engine, options, [](const vector<Index>& /*solution*/) {});
  worker.inspect([&](Context& context) {
    context.engine.add<Witness>(context, instance, values);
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
