#include "extras/strategies/searcher.h"

#include "search/last_conflict.h"
#include "search/restarts.h"

namespace mini {

constexpr int kGlueWithoutLearning = 4;  // MAC profits only from the best learnt clauses

Searcher::Searcher(Toolbox& toolbox, const Recipe& recipe)
    : toolbox_(toolbox), context_(toolbox.context()), engine_(context_.engine),
      learns_(recipe.learn),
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
  optional<Atom> next;
  holding_.clear();
  const auto stop = [&] {
    next = nextAssumption(assumptions);
    if (toolbox_.forgetting().isDue()) return true;
    return next ? engine_.isFalse(*next) || conflictsSoFar() > limit : conflictsSoFar() >= limit;
  };
  Mac::Outcome outcome = mac_.search(
      stop, [&] { return next; }, top);
  if (outcome == Mac::Outcome::Stopped && next && engine_.isFalse(*next)) {
    outcome = Mac::Outcome::Exhausted;
    if (learns_) core_ = appended(toolbox_.learner()->analysis().decisionsBehind(!*next), *next);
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
  restart(mac_, keepNogoods ? nogoodsOf(context_) : vector<vector<Atom>>());
  if (engine_.propagate() && toolbox_.forgetting().isDue()) toolbox_.forgetting().reduce();
  if (engine_.propagate() && outcome == Mac::Outcome::Solution) mac_.variableOrder().onResume();
}

}  // namespace mini
