#include "extras/strategies/searcher.h"

#include "extras/strategies/progress.h"
#include "search/last_conflict.h"
#include "search/restarts.h"

namespace mini {

constexpr double kLeastExplored = 1e-15;
constexpr double kRunsRemembered = 8;
constexpr double kAffordable = 5;    // times the work so far: what the rest of a tree may look like
constexpr double kLongestRun = 2;    // times the work before it
constexpr double kGloomiest = 1000;  // times what the mean pace says of a tree
constexpr Value kShortestEagerRun = 20;
constexpr int kGlueWithoutLearning = 4;  // MAC profits only from the best learnt clauses

Searcher::Searcher(Toolbox& toolbox, const Recipe& recipe, Guide guide)
    : toolbox_(toolbox), context_(toolbox.context()), engine_(context_.engine),
      learns_(recipe.learn), eager_(recipe.eager), guide_(std::move(guide)),
      mac_(context_,
           std::make_shared<LastConflict>(context_, toolbox.order(recipe.variable),
                                          recipe.lastConflict),
           ValueOrder(context_, recipe.value, recipe.saving),
           learns_ ? toolbox.learner() : std::make_shared<FailureHandler>()) {}

void Searcher::resume() {
  engine_.clauses().limitGlue(learns_ ? INT32_MAX : kGlueWithoutLearning);
  mac_.variableOrder().onResume();
}

uint64_t Searcher::conflictsSoFar() const {
  return context_.conflicts + toolbox_.learner()->surcharge();
}

Mac::Outcome Searcher::run(Value conflicts, const vector<Atom>& assumptions) {
  const int top = engine_.level();
  run_ = {.firstWork = engine_.work().total(),
          .firstConflict = conflictsSoFar(),
          .conflicts = conflicts};
  holding_.clear();
  optional<Atom> next;
  const auto stop = [&] {
    next = nextAssumption(assumptions);
    if (next && engine_.isFalse(*next)) return true;
    if (top == 0 && (toolbox_.forgetting().isDue() || toolbox_.isCalled())) return true;
    if (next) return conflictsInRun() > conflicts;
    return isAtCutoff() && (top > 0 || !assumptions.empty() || !extend());
  };
  const auto advise = [&] { return next || !guide_ ? next : guide_(); };
  Mac::Outcome outcome = mac_.search(stop, advise, top);
  if (outcome == Mac::Outcome::Stopped && next && engine_.isFalse(*next)) {
    outcome = Mac::Outcome::Exhausted;
    if (learns_) core_ = appended(toolbox_.learner()->analysis().decisionsBehind({!*next}), *next);
  }
  if (!context_.finished()) finish(outcome, top == 0 && assumptions.size() <= 1);
  return outcome;
}

bool Searcher::isAtCutoff() const {
  if (conflictsInRun() >= run_.conflicts) return true;
  return eager_ && conflictsInRun() >= kShortestEagerRun && toolbox_.learner()->isGettingWorse();
}

// A restart loses most of what a run has done. So a run goes on if it looks able to finish its tree
// in a few times the work so far.
bool Searcher::extend() {
  if (learns_) return false;
  const Progress now = {.work = real(engine_.work().total() - run_.firstWork),
                        .explored = std::max(partExplored(engine_), kLeastExplored)};
  const double left = workLeft(now);
  run_.checkpoint = now;
  const double whole = std::min(now.work + left, kGloomiest * now.work / now.explored);
  const double memory = logEstimate_ == 0 ? 1 : kRunsRemembered;
  logEstimate_ += (std::log(whole) - logEstimate_) / memory;
  if (left > kAffordable * real(engine_.work().total())) return false;
  if (now.work > kLongestRun * real(run_.firstWork)) return false;
  run_.conflicts += run_.conflicts / 2 + 1;
  return true;
}

// An optimum always needs its tree finished, so the mean pace counts. A satisfaction run that has
// slowed down is more likely stuck in a bad subtree, so there the latest pace counts if it is
// worse.
double Searcher::workLeft(Progress now) const {
  const auto atPaceSince = [&](Progress then) {
    const double gained = std::max(now.explored - then.explored, kLeastExplored);
    return (now.work - then.work) * (1 - now.explored) / gained;
  };
  if (context_.problem.hasCost()) return atPaceSince({});
  return std::max(atPaceSince({}), atPaceSince(run_.checkpoint));
}

Mac::Outcome Searcher::runWithin(const vector<Atom>& atoms, Value conflicts) {
  for (const Atom atom : atoms) {
    if (!engine_.isOpen(atom)) continue;
    if (engine_.level() == 0) engine_.decide(atom);
    else engine_.post(atom, {Cause::kDecision});
  }
  engine_.work().add(Work::kPerChange * atoms.size());
  return run(conflicts);
}

// The first that is not true.
optional<Atom> Searcher::nextAssumption(const vector<Atom>& assumptions) {
  if (assumptions.empty()) return nullopt;
  holding_.resize(engine_.level() + 1, holding_.empty() ? 0 : holding_.back());
  size_t& next = holding_.back();
  while (next < assumptions.size() && engine_.isTrue(assumptions[next])) ++next;
  return next < assumptions.size() ? optional(assumptions[next]) : nullopt;
}

void Searcher::finish(Mac::Outcome outcome, bool keepNogoods) {
  const vector<vector<Atom>> nogoods = keepNogoods ? nogoodsOf(context_) : vector<vector<Atom>>();
  for (const vector<Atom>& nogood : nogoods) toolbox_.learner()->offer(nogood);
  restart(mac_, nogoods);
  if (engine_.propagate() && toolbox_.forgetting().isDue()) toolbox_.tidyClauses();
  if (engine_.propagate() && outcome == Mac::Outcome::Solution) mac_.variableOrder().onResume();
}

}  // namespace mini
