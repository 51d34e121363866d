#include "extras/app/run.h"

#include "extras/app/start.h"
#include "extras/globals/flat/full_flatten.h"
#include "extras/teaching/lectures/lectures.h"
#include "extras/techniques/decomposition/decomposer.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {

constexpr double kSecondsBetweenReports = 0.1;
constexpr int kStepsPerCheckedItem = 20;
constexpr int kPollsPerClockReading = 16;  // while loading, when polls come thick and fast

constexpr double kWorkPerReport = 10;  // a long count takes time to write

// It allocates nothing.
static void addCounts(const Context& context, Result& result) {
  result.nodes += context.nodes;
  result.conflicts += context.conflicts;
  result.threads = context.threads;
  result.restarts += context.restarts;
  for (const auto& [name, activity] : context.engine.activity()) {
    result.checks += activity.checks;
    result.revisions += activity.revisions;
  }
}

static void addPropagators(const Context& context, Result& result) {
  result.methods = context.ledger->methods();
  for (const auto& [name, activity] : context.engine.activity()) {
    if (activity.calls == 0) continue;
    result.propagators[name].calls += activity.calls;
    result.propagators[name].removals += activity.removals;
  }
}

FullProblem Run::prepare(const FullInstance& instance, const vector<int>& constraints,
                         const Options& options, bool optimize) {
  const bool checks = lectures::onlyChecks(options);
  const bool choosesTables = options.get("preset") == "classic" || options.get("table") != "auto";
  FullProblem problem = flatten(instance, checks ? vector<int>() : constraints,
                                {.optimize = optimize,
                                 .isTextbook = choosesTables && options.get("presolve") == "off",
                                 .observed = isObserved(options),
                                 .poll = std::bind_front(&Run::poll, this)});
  if (options.skipUnused) {
    vector<bool> isUsed = usedIn(instance);
    isUsed.resize(problem.variables(), true);
    problem.fixUnused(isUsed);
  }
  if (!checks) presolve(problem, options);
  problem.boundObjective();
  if (!instance.decisionVariables().empty()) problem.postponed.assign(problem.variables(), true);
  for (const int x : instance.decisionVariables()) problem.postponed[problem.aliases[x]] = false;
  return problem;
}

void Run::search(const StartValues& start, const CustomSearch* custom) {
  if (options_.goal == Goal::Propagate && lectures::onlyChecks(options_))
    throw Error("--propagate needs --algorithm=mac or sac");
  const bool hasMoreMethods = options_.get("presolve") == "on" && options_.get("restarts") != "off";
  if (isEnumerating(options_.goal) && hasMoreMethods && !isObserved(options_) && custom == nullptr)
    enumerateAfterAsking();
  else explore(start, custom);
}

// To count or list, the search must do without symmetry breaking, the relaxation and local search.
// So it could take for ever to find that there is nothing.
void Run::enumerateAfterAsking() {
  optional<vector<Value>> witness = anySolution(instance_,
                                                numbersBelow(instance_.constraints().size()));
  searchEnded_ = !witness;
  try {
    if (witness) explore({}, nullptr);
  } catch (...) {
    if (!gate_.best()) gate_.offer(std::move(*witness));
    throw;
  }
}

void Run::explore(const StartValues& start, const CustomSearch* custom) {
  const vector<int> constraints = numbersBelow(instance_.constraints().size());
  problem_.emplace(prepare(instance_, constraints, options_, !isEnumerating(options_.goal)));
  if (options_.goal == Goal::Count) setAsideFreeVariables();
  Context& context =
      worker_.emplace(*problem_, options_, std::bind_front(&Run::report, this)).context();
  context.nodeLimit -= further_.nodes;
  const bool usesWeights = options_.get("var") == "wdeg" &&
                           (custom == nullptr || !custom->variableOrder);
  if (isObserved(options_))
    narrator_ = std::make_shared<Narrator>(instance_, context, options_, usesWeights);
  if (narrator_) context.watch(narrator_);
  if (custom != nullptr) customise(*custom);
  const bool canShare = options_.goal == Goal::Best && !narrator_ &&
                        options_.nodeLimit == UINT64_MAX && custom == nullptr &&
                        options_.get("restarts") != "off" && !lectures::onlyChecks(options_);
  if (canShare) context.threads = options_.threads;
  worker_->post();
  if (!searchBegan_) searchBegan_ = limits_.seconds();
  poll();
  if (options_.goal == Goal::Propagate) {
    domains_ = lectures::propagate(instance_, context, options_);
    const auto isFree = [&](Var x) { return context.isFree(x); };
    if (!context.engine.refuted() && any_of(numbersBelow(problem_->variables()), isFree)) return;
  }
  if (!start.empty() && !context.engine.refuted()) follow(start);
  lectures::search(*worker_, instance_, constraints, options_);
  searchEnded_ = true;
}

void Run::setAsideFreeVariables() {
  vector<bool> isUsed = usedIn(*problem_);
  const vector<bool> isChecked = lectures::onlyChecks(options_) ? usedIn(instance_)
                                                                : vector<bool>();
  for (size_t x = 0; x < isChecked.size(); ++x) isUsed[x] = isUsed[x] || isChecked[x];
  copies_ = productOf(problem_->fixUnused(isUsed));
}

void Run::customise(const CustomSearch& custom) {
  worker_->settings().customSearch = custom.variableOrder || custom.decide;
  worker_->settings().valueOrder = custom.valueOrder;
  worker_->settings().restartsNow = custom.restartsNow;
  if (custom.variableOrder) worker_->settings().variableOrder = custom.variableOrder;
  if (!custom.decide) return;
  worker_->context().guide = [&custom, this] {
    const Engine& engine = worker_->context().engine;
    const optional<Atom> atom = custom.decide(engine, problem_->aliases);
    if (atom && (atom->var < 0 || atom->var >= engine.variables() || !engine.isOpen(*atom)))
      throw Error("the heuristic chose a decision that is already true or false");
    return atom;
  };
}

// Afterwards, only solutions better than the gate's best are left.
void Run::follow(const StartValues& start) {
  Context& context = worker_->context();
  const auto limitCost = [&](Value gain) {
    if (gate_.leastCost())
      context.engine.post(context.engine.atMost(problem_->cost, *gate_.leastCost() - gain));
  };
  limitCost(0);
  const vector<Atom> hints = takeAsHints(context, start);
  if (!lectures::onlyChecks(options_)) descendAlong(context, hints);
  if (!context.finished()) limitCost(1);
}

optional<vector<Value>> Run::anySolution(const FullInstance& instance,
                                         const vector<int>& constraints) {
  Options options = options_;
  options.goal = Goal::Best;
  const FullProblem problem = prepare(instance, constraints, options, false);
  optional<vector<Value>> found;
  Worker worker(problem, options,
                [&](const vector<Value>& values) { found = problem.ownPart(values); });
  worker.post();
  if (!searchBegan_) searchBegan_ = limits_.seconds();
  try {
    lectures::search(worker, instance, constraints, options);
  } catch (...) {
    addCounts(worker.context(), further_);
    throw;
  }
  addCounts(worker.context(), further_);
  addPropagators(worker.context(), further_);
  return found;
}

void Run::poll() {
  ++polls_;
  if (!searchBegan_ && polls_ % kPollsPerClockReading != 0) return;
  limits_.check();
  const bool hasMoved = worker_ && worker_->context().engine.level() == 0 &&
                        bound() != reportedBound_;
  if (!searchBegan_ || (!hasMoved && limits_.seconds() < nextReport_)) return;
  reportedBound_ = bound();
  const double began = limits_.seconds();
  showProgress();
  if (onProgress_) onProgress_(progress());
  nextReport_ = began +
                std::max(kSecondsBetweenReports, kWorkPerReport * (limits_.seconds() - began));
}

// The search limits the cost only by solutions that came through here. So when nothing is left, no
// solution beats the gate's best.
void Run::report(const vector<Value>& values) {
  const Solution found = {problem_->ownPart(values)};
  if (const optional<string> fault = gate_.offer(found.values))
    throw std::logic_error(*fault + blameFor(found.values));
  worker_->context().engine.work().add(kStepsPerCheckedItem *
                                       (problem_->domains.size() + problem_->primitives.size()));
  const Value cost = worker_->context().incumbent.cost;
  if (problem_->hasCost() && cost != instance_.sign() * found[instance_.objective()->expr])
    throw std::logic_error("the search has another cost for its solution than the model");
  showProgress();
  if (limits_.isStopped()) throw Interrupted();
}

// Names the custom propagator, if any, that should have ruled a wrong solution out.
string Run::blameFor(const vector<Value>& wrong) const {
  const Engine& engine = worker_->context().engine;
  for (int id = engine.propagators() - 1; id >= 0; --id) {
    const Propagator& p = engine.propagator(id);
    if (p.origin() < 0) continue;
    if (instance_.customOf(p.origin()) && !instance_.holds(p.origin(), {wrong}))
      return cat("; the propagator '", p.name(), "' must fail once its variables are fixed so");
  }
  return "";
}

Status Run::status() const {
  if (!gate_.best()) return searchEnded_ ? Status::Unsatisfiable : Status::Unknown;
  return searchEnded_ && problem_ && problem_->hasCost() ? Status::Optimal : Status::Satisfiable;
}

// The cost variable speaks only of solutions better than the best one.
optional<Value> Run::bound() const {
  if (!searchBegan_ || !problem_ || !problem_->hasCost() || status() == Status::Unsatisfiable)
    return nullopt;
  if (status() == Status::Optimal) return gate_.best()->cost;
  const Engine& engine = worker_->context().engine;
  const Domain& cost = engine.domain(problem_->cost);
  const auto isBelowRoot = [&](const Change& c) {
    return c.atom.var == problem_->cost && c.level > 0;
  };
  const auto first = ranges::find_if(engine.trail(), isBelowRoot);
  const Value least = first == engine.trail().end() ? cost.min : cost.value(first->oldLo);
  return instance_.sign() * std::min(least, gate_.leastCost().value_or(least));
}

void Run::showProgress() const {
  if (narrator_ && bound() && gate_.best())
    narrator_->onProgress(limits_.seconds(), *gate_.best()->cost, *bound());
}

// It allocates nothing.
void Run::summarise(Result& result) const {
  result.status = status();
  result.bound = bound();
  result.solutions = gate_.published();
  result.nodes = further_.nodes;
  result.conflicts = further_.conflicts;
  result.restarts = further_.restarts;
  result.checks = further_.checks;
  result.revisions = further_.revisions;
  if (worker_) addCounts(worker_->context(), result);
  if (!searchBegan_) return;
  result.presolveSeconds = *searchBegan_;
  result.searchSeconds = limits_.seconds() - *searchBegan_;
}

Result Run::progress() const {
  Result result = {.best = gate_.best(), .propagators = further_.propagators};
  summarise(result);
  addCountTo(result);
  if (worker_) addPropagators(worker_->context(), result);
  return result;
}

void Run::conclude(Result& result) {
  reserve_.reset();
  summarise(result);
  result.best = gate_.takeBest();
  result.domains = std::move(domains_);
}

void Run::endTrace() {
  if (narrator_) narrator_->onStop();
}

// Should the memory run out on the way, the result has the solutions that were seen.
void Run::addCountTo(Result& result) const {
  result.exactSolutions = cat(gate_.published());
  if (!isEnumerating(options_.goal) || !worker_) return;
  const Natural solutions = worker_->context().total.value_or(gate_.published()) * copies_;
  result.exactSolutions = solutions.text();
  result.solutions = solutions.asInteger().value_or(UINT64_MAX);
  result.solutionsOverflow = !solutions.asInteger();
}

// The width is measured last, so that asking for it changes no other figure.
void Run::addDetailsTo(Result& result) const {
  result.propagators = further_.propagators;
  result.methods = further_.methods;
  if (!worker_) return;
  addPropagators(worker_->context(), result);
  if (narrator_ && result.bound && result.best)
    narrator_->onProgress(limits_.seconds(), *result.best->cost, *result.bound);
  if (narrator_) narrator_->onEnd(result);
  if (options_.measureWidth && searchBegan_) result.width = widthOf(*problem_);
}

}  // namespace mini
