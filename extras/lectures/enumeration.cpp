#include "extras/lectures/enumeration.h"

#include "search/simple_orders.h"

namespace mini {

Enumeration::Enumeration(Context& context, shared_ptr<VariableOrder> order, bool isStatic,
                         ValueRule rule)
    : context_(context), engine_(context.engine), order_(std::move(order)), isStatic_(isStatic),
      rule_(rule),
      assigned_(context.problem.aliases.size()), assignment_{vector<Value>(assigned_.size())},
      checksOn_(assigned_.size()) {
  for (Var x = 0; x < ssize(assigned_); ++x) engine_.list(x);
  for (int id = 0; id < engine_.propagators(); ++id)
    if (auto* check = dynamic_cast<Check*>(&engine_.propagator(id))) checks_.push_back(check);
  for (Check* check : checks_)
    for (const Var x : check->scope()) checksOn_[x].push_back(check);
}

// The engine propagates nothing but the objective.
void Enumeration::step() {
  if (accepts(kNoVar) && engine_.propagate()) explore();
  if (!context_.finished()) engine_.fail();
}

void Enumeration::explore() {
  if (isComplete()) return recordSolution();
  const Var x = select();
  const int level = engine_.level();
  assigned_[x] = true;
  for (const Index a : valuesOf(x)) {
    tryValue(x, a);
    if (context_.finished()) return;
    order_->beforeBacktrack(level);
    engine_.backtrack(level);
  }
  assigned_[x] = false;
}

void Enumeration::tryValue(Var x, Index a) {
  context_.decide({x, Rel::Eq, a});
  assignment_.values[x] = engine_.domain(x).value(a);
  order_->onDecision(x);
  engine_.work().add(Work::kPerNode + checksOn(x).size());
  engine_.work().pollIfDue();
  if (accepts(x) && engine_.propagate() && meetsBound()) {
    order_->onSuccess(x);
    explore();
  } else {
    ++context_.conflicts;
    context_.observer.onFailure();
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
  return values;
}

vector<Var> Enumeration::unassignedIn(const Check& check) const {
  vector<Var> unassigned = check.scope();
  std::erase_if(unassigned, [&](Var x) { return assigned_[x]; });
  return unassigned;
}

// MAC fixes what is left of the objective's own variables, which have only one solution.
void Enumeration::recordSolution() {
  Mac rest(context_, makeOrder<Lex>(context_), ValueOrder(context_, ValueRule::Min, Saving::Off));
  const bool enumerating = std::exchange(context_.enumerating, false);
  rest.search([] { return false; }, nullptr, engine_.level());
  context_.enumerating = enumerating;
}

}  // namespace mini
