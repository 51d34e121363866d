#pragma once

#include "extras/techniques/portfolio/limits.h"
#include "extras/techniques/portfolio/team.h"
#include "extras/techniques/propagators/full_poster.h"
#include "search/branch_and_bound.h"

namespace mini {

// One engine at work on one problem: it posts the problem, and searches as the options ask. The
// problem and the options must outlive it.
class Worker {
 public:
  Worker(const FullProblem& problem, const Options& options, Context::Report report)
      : options_(options), settings_(options), context_(problem, engine_, std::move(report)) {
    engine_.work().setPoll(problem.poll);
    context_.enumerating = isEnumerating(options.goal);
    context_.random.seed(options.seed);
    context_.nodeLimit = options.nodeLimit;
  }

  Context& context() { return context_; }
  const Context& context() const { return context_; }
  Settings& settings() { return settings_; }

  void post() {
    mini::post(context_, options_);
    settings_.inspector(context_);
  }

  // Until the search is finished, or the problem's poll throws.
  void run() {
    if (settings_.restarts == RestartPolicy::Off) prepare();
    if (settings_.isOneTree()) {
      Mac mac = settings_.macFor(context_);
      return branchAndBound(mac, context_.guide);
    }
    while (!context_.finished()) step();
    context_.countLastFailure();
  }

  // One turn of the portfolio.
  void step() {
    if (!team_) team_.emplace(context_, settings_, options_);
    team_->step();
  }

 private:
  // Without restarts, there is no later chance for it.
  void prepare() {
    Workspace workspace(context_, settings_, options_);
    Portfolio(workspace, planPreparation(workspace)).prepare();
  }

  const Options& options_;
  Settings settings_;
  Engine engine_;
  Context context_;
  optional<Team> team_;
};

}  // namespace mini
