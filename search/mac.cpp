#include "search/mac.h"

namespace mini {

void FailureHandler::recover(Mac& mac) { mac.refute(mac.context().engine.level()); }

Mac::Outcome Mac::search(const std::function<bool()>& stop, const Guide& guide, int top) {
  while (true) {
    if (!propagate()) {
      if (engine_.level() <= top) return Outcome::Exhausted;
      onFailure();
    } else if (stop()) {
      return Outcome::Stopped;
    } else if (const optional<Atom> decision = nextDecision(guide)) {
      context_.decide(*decision);
    } else if (!engine_.reachedFixpoint()) {
      engine_.scheduleAll();
    } else {
      onSolution();
      if (!context_.enumerating) return Outcome::Solution;
      refute(engine_.level());
    }
  }
}

bool Mac::propagate() {
  if (demand_ && !engine_.refuted() && !engine_.post(*demand_)) return false;
  if (!engine_.propagate()) return false;
  if (justDecided_ != kNoVar) variables_->onSuccess(justDecided_);
  justDecided_ = kNoVar;
  return true;
}

void Mac::onFailure() {
  ++context_.conflicts;
  context_.observer.onFailure();
  variables_->onFailure({.culprit = justDecided_, .involved = handler_->analyse()});
  if (justDecided_ != kNoVar) values_.onFailure(justDecided_);
  justDecided_ = kNoVar;
  handler_->recover(*this);
}

void Mac::onSolution() {
  context_.observer.onSolution();
  const span domains = span(engine_.domains()).first(context_.problem.variables());
  context_.record(mapped(domains, &Domain::lo));
}

// Nothing if every variable is fixed.
optional<Atom> Mac::nextDecision(const Guide& guide) {
  optional<Atom> advice = guide ? guide() : nullopt;
  if (!advice && context_.guide) advice = context_.guide();
  if (advice) return advice;
  const Var x = select();
  if (x == kNoVar) return nullopt;
  justDecided_ = x;
  variables_->onDecision(x);
  return values_.decisionOn(x);
}

// An order may change the time that the search takes, but never its answer. So it is not trusted to
// say that all is fixed.
Var Mac::select() {
  const Var x = variables_->select();
  if (context_.problem.hasVariable(x) && context_.isFree(x)) return x;
  return leastFree(context_, [](Var /*y*/) { return 0; });
}

void Mac::backtrack(int level) {
  beforeBacktrack(level);
  engine_.backtrack(level);
}

void Mac::refute(int level) {
  beforeBacktrack(std::max(level - 1, 0));
  engine_.refute(level);
}

void Mac::beforeBacktrack(int level) {
  if (level >= engine_.level()) return;
  variables_->beforeBacktrack(level);
  values_.beforeBacktrack(level);
}

}  // namespace mini
