// The cheapest reasoning goes first: clauses, then the news of one changed variable, then one scheduled propagator.
#include "engine/engine.h"

#include <utility>

namespace mini {

void Propagator::explain(const Inference& inference, std::vector<Atom>& reason) {
  for (int slot = 0; slot < arity(); ++slot) past(slot, inference).describe(reason);
}

Propagator& Engine::add(std::unique_ptr<Propagator> propagator, int origin) {
  Propagator& p = *propagators_.emplace_back(std::move(propagator));
  p.id_ = static_cast<int>(propagators_.size()) - 1;
  p.origin = origin;
  p.activity_ = &activity[p.name()];
  subscriptions_.resize(variables());
  for (int slot = 0; slot < p.arity(); ++slot) {
    if (!p.domain(slot).fixed()) subscriptions_[p.scope_[slot]].push_back({&p, slot, p.events(slot)});
  }
  p.schedule();
  return p;
}

void Engine::retire(const Propagator& propagator) {
  for (const Var x : propagator.scope()) {
    std::erase_if(subscriptions_[x], [&](const Subscription& s) { return s.propagator == &propagator; });
  }
}

template <class Call>
bool Engine::run(Activity& tally, Call call) {
  const std::uint64_t before = removals;
  const bool consistent = call();
  ++tally.calls;
  tally.removals += removals - before;
  return consistent;
}

bool Engine::propagate() {
  const Time first = now();
  bool consistent = !refuted();
  while (consistent) {
    breathe();
    std::deque<Propagator*>& queue = queues_[queues_[0].empty() ? 1 : 0];
    if (!literals.pending.empty()) {
      consistent = run(clauseActivity_, [&] { return clauses.propagate(); });
    } else if (!changed_.empty()) {
      consistent = announce();
    } else if (!queue.empty()) {
      Propagator& p = *queue.front();
      queue.pop_front();
      p.scheduled_ = false;
      spend(8);
      consistent = run(*p.activity_, [&] { return p.propagate(); });
    } else {
      break;
    }
  }
  spend(std::uint64_t{12} * (now() - first));
  return consistent;
}

// Tells one variable's propagators of its changes. A small domain is the likeliest to cause a failure, so it is
// preferred among the oldest few (Boussemart, Hemery and Lecoutre, "Revision ordering heuristics", 2004).
bool Engine::announce() {
  auto best = changed_.begin();
  auto other = best;
  for (int seen = 1; seen < 16 && domain(*best).size > 1 && ++other != changed_.end(); ++seen) {
    if (domain(*other).size < domain(*best).size) best = other;
  }
  const Var x = std::exchange(*best, changed_.front());
  changed_.pop_front();
  const int events = std::exchange(events_[x], 0);
  spend(4 + subscriptions(x).size());
  for (const Subscription& s : subscriptions(x)) {
    if ((s.events & events) == 0) continue;
    spend(3);
    if (!run(*s.propagator->activity_, [&] { return s.propagator->notify(s.slot); })) return false;
  }
  return true;
}

void Engine::backtrack(int level) {
  if (level >= this->level()) return;
  undo(level);
  for (std::deque<Propagator*>& queue : queues_) {
    for (Propagator* p : queue) p->scheduled_ = false;
    queue.clear();
  }
}

void Engine::explain(const Inference& inference, std::vector<Atom>& reason) {
  const auto [atom, cause, time] = inference;
  const std::size_t before = reason.size();
  if (cause.source >= 0) {
    propagators_[cause.source]->explain(inference, reason);
  } else if (cause.source == Cause::kClause) {
    for (const Lit lit : clauses.literals(cause.hint)) {
      if (literals.truth[lit] < 0) reason.push_back(literals.atom(lit ^ 1));
    }
  } else if (cause.source == Cause::kRefutation) {
    for (int k = 1; k <= level() && start(k) < time; ++k) reason.push_back(decision(k));
  } else if (atom.rel == Rel::Eq) {
    reason.insert(reason.end(), {{atom.var, Rel::Ge, atom.index}, {atom.var, Rel::Le, atom.index}});
  } else {  // the bound slid over holes
    const Past old = past(atom.var, time);
    Atom bound = atom.rel == Rel::Ge ? old.lower() : old.upper();
    reason.push_back(bound);
    for (; bound != atom; bound.index += atom.rel == Rel::Ge ? 1 : -1)
      reason.push_back({atom.var, Rel::Ne, bound.index});
  }
  spend(10 + 5 * (reason.size() - before));
}

void Engine::explainConflict(std::vector<Atom>& reason) {
  explain(conflict(), reason);
  if (!conflict().isFailure()) reason.push_back(!conflict().atom);
}

}  // namespace mini
