#include "extras/strategies/searcher.h"

#include "search/last_conflict.h"
#include "search/restarts.h"

double P(const char* n, double d);
namespace mini {
const int kEager = P("EAG", 2);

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
  const uint64_t limit = conflictsSoFar() + conflicts;
  const uint64_t first = context_.conflicts;
  optional<Atom> next;
  holding_.clear();
  const auto stop = [&] {
    next = nextAssumption(assumptions);
    if (top == 0 && (toolbox_.forgetting().isDue() || toolbox_.isCalled())) return true;
    if (eager_ && !next && context_.conflicts >= first + kEager &&
        toolbox_.learner()->isGettingWorse())
      return true;
    return next ? engine_.isFalse(*next) || conflictsSoFar() > limit : conflictsSoFar() >= limit;
  };
  Mac::Outcome outcome = mac_.search(
      stop, [&] { return next || !guide_ ? next : guide_(); }, top);
  if (outcome == Mac::Outcome::Stopped && next && engine_.isFalse(*next)) {
    outcome = Mac::Outcome::Exhausted;
    if (learns_) core_ = appended(toolbox_.learner()->analysis().decisionsBehind({!*next}), *next);
  }
  if (!context_.finished()) finish(outcome, top == 0 && assumptions.size() <= 1);
  return outcome;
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
