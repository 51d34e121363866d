#include "api/worker.h"

#include "api/catalogue.h"
#include "search/branch_and_bound.h"

namespace mini {

Worker::Worker(const Problem& problem, Engine& engine, const Options& options,
               Incumbent::Report report)
    : problem_(problem), engine_(engine), options_(options), settings_(options),
      report_(std::move(report)) {
  engine_.work().setPoll(problem.poll);
}

void Worker::customise(const CustomSearch& custom) {
  custom_ = custom;
  settings_.customSearch = true;
  if (custom.variableOrder) settings_.variableOrder = custom.variableOrder;
}

void Worker::post() {
  context_.emplace(Context{.problem = problem_,
                           .engine = engine_,
                           .observer = *observer_,
                           .incumbent = Incumbent(report_),
                           .enumerating = settings_.enumerating,
                           .hints = mini::post(problem_, engine_, options_),
                           .random = std::mt19937_64(options_.seed),
                           .nodeLimit = options_.nodeLimit});
  if (custom_.decide) context_->guide = [this] { return askUser(); };
  strategy_ = makeStrategy();
}

void Worker::run() {
  while (!context_->finished()) strategy_->step();
  if (engine_.refuted() && engine_.conflict().cause.source != Cause::kFact) {
    ++context_->conflicts;  // the last one, at the root
    observer_->onFailure();
  }
}

unique_ptr<Strategy> Worker::makeStrategy() {
  Context& context = *context_;
  if (catalogue().strategy != nullptr)
    if (auto strategy = catalogue().strategy(context, settings_, options_)) return strategy;
  Mac mac = settings_.macFor(context);
  const RestartPolicy policy = settings_.restarts.value_or(RestartPolicy::Off);
  if (policy == RestartPolicy::Off) return std::make_unique<BranchAndBound>(std::move(mac));
  return std::make_unique<Restarts>(std::move(mac), policy);
}

optional<Atom> Worker::askUser() const {
  const optional<Atom> atom = custom_.decide(engine_, problem_.aliases);
  if (atom && (atom->var < 0 || atom->var >= engine_.variables() || !engine_.isOpen(*atom)))
    throw Error("the heuristic chose a decision that is already true or false");
  return atom;
}

void Worker::addStatisticsTo(Result& result) const {
  if (!context_) return;
  result.nodes += context_->nodes;
  result.conflicts += context_->conflicts;
  result.threads = context_->threads;
  result.restarts += context_->restarts;
  for (const auto& [name, activity] : engine_.activity()) {
    result.propagators[name].calls += activity.calls;
    result.propagators[name].removals += activity.removals;
    result.checks += activity.checks;
    result.revisions += activity.revisions;
  }
}

}  // namespace mini
