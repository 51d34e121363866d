#include "extras/portfolio/searcher.h"

#include "extras/portfolio/progress.h"
#include "extras/symmetry/breaking.h"
#include "search/last_conflict.h"

namespace mini {

constexpr int kRunsRemembered = 8;
constexpr double kAffordable = 5;    // times the work so far: what the rest of a tree may look like
constexpr double kGlueWeight = 1.3;  // the levels of a tree that each level of a clause stands for
constexpr int kStintPerReplay = 20;  // in work, at least
constexpr Value kShortestStint = 10;        // in conflicts
constexpr uint64_t kLongestListing = 1000;  // in solutions, once the turn is over
constexpr uint64_t kLongStint =
    10'000'000;  // in work: learning then restarts, lest it hog the time
constexpr Value kConflictsPerProposal = 100;
constexpr Value kShortestEagerRun = 20;
constexpr int kGlueWithoutLearning = 4;  // MAC profits only from the best learnt clauses

Searcher::Searcher(Toolbox& toolbox, const Recipe& recipe, Guide guide)
    : toolbox_(toolbox), context_(toolbox.context()), engine_(context_.engine),
      learns_(recipe.learn), eager_(recipe.eager), guide_(std::move(guide)),
      mac_(context_,
           std::make_shared<LastConflict>(context_, toolbox.order(recipe.variable),
                                          recipe.lastConflict),
           ValueOrder(context_, recipe.value, recipe.saving),
           learns_ ? toolbox.learner() : std::make_shared<FailureHandler>()) {
  if (recipe.splits) guide_ = [this] { return split(); };
}

// The conflicts were about a bound, not a value. The side is that of the best solution, or else of
// the variable's last value.
optional<Atom> Searcher::split() {
  if (const optional<Atom> advice = context_.guide ? context_.guide() : nullopt) return advice;
  const Var x = mac_.variableOrder().select();
  const optional<Atom> bound = x == kNoVar ? nullopt : toolbox_.learner()->lastBoundOf(x);
  if (!bound) return nullopt;
  const Index wanted = context_.incumbent.exists() ? context_.incumbent[x] : context_.phases[x];
  return bound->holdsFor(wanted) ? *bound : !*bound;
}

// Other searchers may have run since this one did.
void Searcher::beginStint() {
  if (toolbox_.handTo(this)) {
    engine_.clauses().limitGlue(learns_ ? INT32_MAX : kGlueWithoutLearning);
    mac_.variableOrder().onResume();
  }
  firstWork_ = engine_.work().total();
  firstConflict_ = context_.conflicts + toolbox_.learner()->surcharge();
}

Value Searcher::conflictsInStint() const {
  return static_cast<Value>(context_.conflicts + toolbox_.learner()->surcharge() - firstConflict_);
}

Mac::Outcome Searcher::explore(RestartPolicy policy, Value stretch) {
  if (!run_) run_ = Run{.cutoff = stretch * std::min(cutoff(policy), kMaxMagnitude / stretch)};
  beginStint();
  replay();
  const double shortest = kStintPerReplay * workInStint();
  const double longest = real(std::max(kLongStint, firstWork_ / 4));
  const uint64_t listed = context_.incumbent.count();
  bool isOver = false;
  const auto stop = [&] {
    isOver = isAtCutoff();
    if (isOver || isInterrupted()) return true;
    if (policy == RestartPolicy::Off || !toolbox_.turnIsOver()) return false;
    if (context_.enumerating) return context_.incumbent.count() > listed + kLongestListing;
    if (learns_) return conflictsInStint() > 0 && workInStint() > longest;
    return canPause() && conflictsInStint() >= kShortestStint && workInStint() >= shortest;
  };
  const Mac::Outcome outcome = mac_.search(stop, guide_);
  if (context_.finished()) return outcome;
  if (outcome == Mac::Outcome::Stopped) noteEstimate();
  if (outcome == Mac::Outcome::Stopped && !isOver && canPause()) {
    pause();
    return outcome;
  }
  if (outcome == Mac::Outcome::Stopped) ++runs_;
  run_.reset();
  finish(outcome, true);
  return outcome;
}

bool Searcher::isAtCutoff() {
  const Value conflicts = run_->conflicts + conflictsInStint();
  if (conflicts >= run_->cutoff) return learns_ || !extend();
  return eager_ && conflicts >= kShortestEagerRun && toolbox_.learner()->isGettingWorse();
}

// A restart loses most of what a run has done. So a run goes on if it looks able to finish its tree
// in a few times the work so far. An optimum always needs its tree finished, so the mean pace
// counts. A satisfaction run that has slowed down is more likely stuck in a bad subtree, so there
// the latest pace counts if it is worse.
bool Searcher::extend() {
  const Progress now = progress();
  const auto isAffordableSince = [&](Progress then) {
    const double pace = (now.work - then.work) /
                        std::max(now.explored - then.explored, kLeastExplored);
    return pace * (1 - now.explored) <= kAffordable * real(engine_.work().total());
  };
  if (!isAffordableSince({})) return false;
  if (!context_.problem.hasCost() && !isAffordableSince(run_->checkpoint)) return false;
  run_->checkpoint = now;
  run_->cutoff += run_->cutoff / 2 + 1;
  return true;
}

Searcher::Progress Searcher::progress() const {
  return {run_->work + workInStint(), std::max(partExplored(engine_), kLeastExplored)};
}

// Learning has no tree to measure, but the shorter its clauses are, the sooner it ends.
void Searcher::noteEstimate() {
  double sample = 0;
  if (learns_) {
    sample = std::log(workInStint() / real(conflictsInStint() + 1) + 1) +
             kGlueWeight * toolbox_.learner()->meanGlue() * std::log(meanBranching(engine_));
  } else {
    const Progress now = progress();
    sample = std::log(now.work / now.explored - now.work + 1);
  }
  const double known = logEstimate_.value_or(sample);
  logEstimate_ = known + (sample - known) / kRunsRemembered;
}

void Searcher::pause() {
  run_->conflicts += conflictsInStint();
  run_->work += workInStint();
  for (const Change& change : engine_.trail())
    if (change.cause.source == Cause::kDecision || change.cause.source == Cause::kRefutation)
      run_->branch.push_back(change);
  mac_.backtrack(0);
  context_.observer.onRestart(0);
  settle();
}

// What has been found out meanwhile may settle a decision, or cut the branch short.
void Searcher::replay() {
  for (const Change& step : std::exchange(run_->branch, {})) {
    const bool isDecision = step.cause.source == Cause::kDecision;
    if (!engine_.propagate() || (!isDecision && !engine_.post(step.atom, step.cause)))
      return mac_.refute(engine_.level());
    if (engine_.isFalse(step.atom)) return;
    if (!engine_.isTrue(step.atom)) engine_.decide(step.atom);
  }
}

Mac::Outcome Searcher::runUnder(const vector<Atom>& assumptions, Value conflicts) {
  beginStint();
  holding_.clear();
  optional<Atom> next;
  const auto stop = [&] {
    next = nextAssumption(assumptions);
    if ((next && engine_.isFalse(*next)) || isInterrupted()) return true;
    return next ? conflictsInStint() > conflicts : conflictsInStint() >= conflicts;
  };
  Mac::Outcome outcome = mac_.search(stop, [&] { return next; });
  if (outcome == Mac::Outcome::Stopped && next && engine_.isFalse(*next)) {
    outcome = Mac::Outcome::Exhausted;
    if (learns_) core_ = appended(toolbox_.learner()->analysis().decisionsBehind({!*next}), *next);
  }
  if (!context_.finished()) finish(outcome, assumptions.size() <= 1);
  return outcome;
}

// The first that is not true.
optional<Atom> Searcher::nextAssumption(const vector<Atom>& assumptions) {
  holding_.resize(engine_.level() + 1, holding_.empty() ? 0 : holding_.back());
  size_t& next = holding_.back();
  while (next < assumptions.size() && engine_.isTrue(assumptions[next])) ++next;
  return next < assumptions.size() ? optional(assumptions[next]) : nullopt;
}

Mac::Outcome Searcher::runWithin(const vector<Atom>& atoms, Value conflicts,
                                 const std::function<void()>& leave) {
  beginStint();
  for (const Atom atom : atoms) {
    if (!engine_.isOpen(atom)) continue;
    if (engine_.level() == 0) engine_.decide(atom);
    else engine_.post(atom, {Cause::kDecision});
  }
  engine_.work().add(Work::kPerChange * atoms.size());
  const int top = engine_.level();
  const auto stop = [&] { return conflictsInStint() >= conflicts; };
  const Mac::Outcome outcome = mac_.search(stop, guide_, top);
  if (leave) leave();
  if (!context_.finished()) finish(outcome, top == 0);
  return outcome;
}

void Searcher::propose(vector<Value> values, const vector<Var>& given) {
  canonicalise(context_.problem, values);
  const vector<Atom> atoms = mapped(given, [&](Var x) { return engine_.equals(x, values[x]); });
  runWithin(atoms, kConflictsPerProposal);
}

void Searcher::finish(Mac::Outcome outcome, bool keepNogoods) {
  const vector<vector<Atom>> nogoods = keepNogoods ? nogoodsOf(context_) : vector<vector<Atom>>();
  for (const vector<Atom>& nogood : nogoods) toolbox_.learner()->offer(nogood);
  restart(mac_, nogoods);
  settle();
  if (engine_.propagate() && outcome == Mac::Outcome::Solution) mac_.variableOrder().onResume();
}

void Searcher::settle() {
  if (engine_.propagate() && toolbox_.forgetting().isDue()) toolbox_.tidyClauses();
}

}  // namespace mini
