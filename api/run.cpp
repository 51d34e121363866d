#include "api/run.h"

#include "api/catalogue.h"
#include "api/free_variables.h"
#include "model/checker.h"
#include "model/flatten.h"

namespace mini {

constexpr double kSecondsBetweenReports = 0.1;
constexpr int kStepsPerCheckedItem = 20;
constexpr int kPollsPerClockReading = 16;  // while loading, when polls come thick and fast

// An algorithm that only checks constraints has nothing but the objective flattened.
Problem Run::prepare(const vector<int>& constraints, bool optimize) {
  optional<vector<Primitive>> checks;
  if (catalogue().checks != nullptr) checks = catalogue().checks(instance_, constraints, options_);
  Problem problem = flatten(instance_, checks ? vector<int>() : constraints, optimize,
                            std::bind_front(&Run::poll, this), isObserved(options_));
  if (options_.skipUnused) fixUnusedVariables(instance_, problem);
  if (checks) ranges::copy(*checks, std::back_inserter(problem.primitives));
  else if (catalogue().presolve != nullptr) catalogue().presolve(problem, options_);
  addCostVariable(problem);
  if (!instance_.decisionVariables().empty()) problem.postponed.assign(problem.variables(), true);
  for (const int x : instance_.decisionVariables()) problem.postponed[problem.aliases[x]] = false;
  return problem;
}

void Run::search(const Start& start, const CustomSearch* custom) {
  problem_ = prepare(numbersBelow(instance_.constraints().size()), !isEnumerating(options_.goal));
  if (options_.goal == Goal::Count) copies_ = setAsideFreeVariables(problem_);
  Worker& worker = worker_.emplace(problem_, engine_, options_,
                                   std::bind_front(&Run::report, this));
  if (isObserved(options_))
    worker.watch(catalogue().observer(instance_, problem_, engine_, options_));
  if (custom != nullptr) worker.customise(*custom);
  worker.post();
  searchBegan_ = limits_.seconds();
  poll();
  if (options_.goal == Goal::Propagate) {
    domains_ = catalogue().propagate(instance_, worker.context(), options_);
    const auto isFree = [&](Var x) { return worker.context().isFree(x); };
    if (!engine_.refuted() && any_of(numbersBelow(problem_.variables()), isFree)) return;
  }
  start.follow(worker.context());
  worker.run();
  searchEnded_ = true;
}

bool Run::isSatisfiable(const vector<int>& constraints) {
  const Problem problem = prepare(constraints, false);
  Engine engine;
  Worker worker(problem, engine, options_, [](const vector<Index>& /*solution*/) {});
  worker.post();
  worker.run();
  worker.addStatisticsTo(further_);
  return worker.context().incumbent.exists();
}

void Run::poll() {
  ++polls_;
  if (!searchBegan_ && polls_ % kPollsPerClockReading != 0) return;
  limits_.check();
  const bool hasMoved = engine_.level() == 0 && bound() != reportedBound_;
  if (!searchBegan_ || (!hasMoved && limits_.seconds() < nextReport_)) return;
  reportedBound_ = bound();
  nextReport_ = limits_.seconds() + kSecondsBetweenReports;
  showProgress();
  if (onProgress_) onProgress_(result());
}

// The search limits the cost only by solutions that came through here. So when nothing is left, no
// solution beats the gate's best.
void Run::report(const vector<Index>& indices) {
  const auto valueOf = [&](Var x) { return engine_.domain(x).value(indices[x]); };
  const Solution found = {mapped(problem_.aliases, valueOf)};
  if (const optional<string> fault = gate_.offer(found.values))
    throw std::logic_error(*fault + blameFor(found.values));
  engine_.work().add(kStepsPerCheckedItem * (problem_.domains.size() + problem_.primitives.size()));
  const Value cost = worker_->context().incumbent.cost();
  if (problem_.hasCost() && cost != instance_.sign() * found[instance_.objective()->expr])
    throw std::logic_error("the search has another cost for its solution than the model");
  showProgress();
  if (limits_.isStopped()) throw Interrupted();
}

// Names the custom propagator, if any, that should have ruled a wrong solution out.
string Run::blameFor(const vector<Value>& wrong) const {
  for (int id = engine_.propagators() - 1; id >= 0; --id) {
    const Propagator& p = engine_.propagator(id);
    if (p.origin() < 0) continue;
    const Constraint& constraint = instance_.constraints()[p.origin()];
    if (constraint.custom && !checker::holds(constraint, {wrong}))
      return cat("; the propagator '", p.name(), "' must fail once its variables are fixed so");
  }
  return "";
}

Status Run::status() const {
  if (!gate_.best()) return searchEnded_ ? Status::Unsatisfiable : Status::Unknown;
  return searchEnded_ && problem_.hasCost() ? Status::Optimal : Status::Satisfiable;
}

// The cost variable speaks only of solutions better than the best one.
optional<Value> Run::bound() const {
  if (!searchBegan_ || !problem_.hasCost() || status() == Status::Unsatisfiable) return nullopt;
  if (status() == Status::Optimal) return gate_.best()->cost;
  const Domain& cost = engine_.domain(problem_.cost);
  const auto isBelowRoot = [&](const Change& c) {
    return c.atom.var == problem_.cost && c.level > 0;
  };
  const auto first = ranges::find_if(engine_.trail(), isBelowRoot);
  const Value least = first == engine_.trail().end() ? cost.min : cost.value(first->oldLo);
  return instance_.sign() * std::min(least, gate_.leastCost().value_or(least));
}

void Run::showProgress() const {
  if (isObserved(options_) && bound() && gate_.best())
    worker_->observer().onProgress(limits_.seconds(), *gate_.best()->cost, *bound());
}

Result Run::result() const {
  Result result = further_;
  result.status = status();
  result.best = gate_.best();
  result.bound = bound();
  result.domains = domains_;
  Natural solutions = gate_.published();
  if (searchBegan_) {
    result.presolveSeconds = *searchBegan_;
    result.searchSeconds = limits_.seconds() - *searchBegan_;
    worker_->addStatisticsTo(result);
    solutions = worker_->context().total.value_or(solutions) * copies_;
  }
  result.solutions = solutions.asInteger().value_or(UINT64_MAX);
  result.solutionsOverflow = !solutions.asInteger();
  result.exactSolutions = solutions.text();
  return result;
}

// The width is measured last, so that asking for it changes no other figure.
Result Run::finish() {
  Result final = result();
  showProgress();
  if (worker_) worker_->observer().onEnd(final);
  const bool canMeasure = searchBegan_ && catalogue().width != nullptr;
  if (options_.measureWidth && canMeasure) final.width = catalogue().width(problem_);
  return final;
}

}  // namespace mini
