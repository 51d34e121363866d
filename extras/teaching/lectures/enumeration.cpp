#include "extras/teaching/lectures/enumeration.h"

#include "search/simple_orders.h"

namespace mini {

Enumeration::Enumeration(Context& context, vector<Check*> checks, const Settings& settings,
                         bool isStatic)
    : context_(context), engine_(context.engine),
      order_(settings.variableOrder.value_or(makeOrder<Lex>)(context)), isStatic_(isStatic),
      rule_(settings.valueRule.value_or(ValueRule::Min)), scores_(settings.scoresFor(context)),
      assigned_(context.problem.aliases.size()), assignment_{vector<Value>(assigned_.size())},
      checks_(std::move(checks)), checksOn_(assigned_.size()) {
  for (Var x = 0; x < ssize(assigned_); ++x) engine_.list(x);
  for (Check* check : checks_)
    for (const Var x : check->scope()) checksOn_[x].push_back(check);
}

// The engine propagates nothing but the objective.
void Enumeration::search() {
  if (accepts(kNoVar) && engine_.propagate()) explore();
  if (!context_.finished()) engine_.fail();
  context_.countLastFailure();
}

void Enumeration::explore() {
  if (isComplete()) return recordSolution();
  const Var x = select();
  const int level = engine_.level();
  assigned_[x] = true;
  if (engine_.domain(x).size < context_.problem.domains[x].size()) blameAllBefore(level + 1);
  bool isSkipped = false;
  for (const Index a : valuesOf(x)) {
    tryValue(x, a);
    if (context_.finished()) return;
    order_->beforeBacktrack(level);
    engine_.backtrack(level);
    isSkipped = isJumpedOver(level + 1);
    if (isSkipped) break;
  }
  if (!isSkipped) onDeadEnd(x, level + 1);
  assigned_[x] = false;
}

void Enumeration::tryValue(Var x, Index a) {
  context_.decide({x, Rel::Eq, a});
  assignment_.values[x] = engine_.domain(x).value(a);
  order_->onDecision(x);
  engine_.work().add(Work::kPerNode + checksOn(x).size());
  engine_.work().pollIfDue();
  const bool isAccepted = accepts(x);
  const bool isConsistent = isAccepted && engine_.propagate() && meetsBound();
  if (isAccepted && (!isConsistent || isComplete())) blameAllBefore(engine_.level());
  if (isConsistent) {
    order_->onSuccess(x);
    explore();
  } else {
    context_.countFailure();
    order_->onFailure({.culprit = x});
  }
}

// A bound that is merely possible is not posted, since it would prune.
bool Enumeration::meetsBound() const {
  if (!context_.problem.hasCost() || !context_.incumbent.exists()) return true;
  return !engine_.isFalse(context_.betterCost()) || engine_.post(context_.betterCost());
}

// The orders know only the variables that have a choice, and may choose one of the objective's.
Var Enumeration::select() const {
  const Var chosen = order_->select();
  const bool isValid = chosen >= 0 && chosen < ssize(assigned_) && !assigned_[chosen];
  for (Var x = 0; x < ssize(assigned_); ++x) {
    if (assigned_[x]) continue;
    if (!isValid || (engine_.domain(x).fixed() && (x < chosen || !isStatic_))) return x;
  }
  return chosen;
}

vector<Index> Enumeration::valuesOf(Var x) const {
  vector<Index> values;
  for (const int a : engine_.domain(x).indices()) values.push_back(a);
  if (rule_ == ValueRule::Max) ranges::reverse(values);
  if (rule_ == ValueRule::Random) ranges::shuffle(values, context_.random);
  if (scores_)
    ranges::stable_sort(values, std::greater(), [&](Index a) { return scores_->scoreOf(x, a); });
  ranges::stable_partition(values, [&](Index a) { return a == context_.hints[x]; });
  return values;
}

vector<Var> Enumeration::unassignedIn(const Check& check) const {
  vector<Var> unassigned = check.scope();
  std::erase_if(unassigned, [&](Var x) { return assigned_[x]; });
  return unassigned;
}

// MAC fixes what is left of the objective's own variables, which have only one solution.
void Enumeration::recordSolution() {
  Mac rest(context_, makeOrder<Lex>(context_), std::make_shared<ValueOrder>(context_));
  const bool enumerating = std::exchange(context_.enumerating, false);
  rest.search([] { return false; }, nullptr, engine_.level());
  context_.enumerating = enumerating;
}

}  // namespace mini
