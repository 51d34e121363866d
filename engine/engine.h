// Propagators, and the loop that runs them and the clauses to a fixpoint. The cheapest reasoning goes first: clauses,
// then the news of one changed variable, then one scheduled propagator.
#pragma once

#include <memory>

#include "engine/clauses.h"

namespace mini {

using Reason = vector<Atom>;

struct Activity {
  uint64_t calls = 0, removals = 0;
};

struct Engine : Store {
  // A constraint's filtering algorithm. A slot is a position in its scope.
  struct Propagator {
    enum Priority : std::uint8_t { kCheap, kCostly };

    Propagator(Engine& engine, const char* name, vector<Var> scope, Priority priority = kCheap)
        : name(name), scope(std::move(scope)), engine_(engine), activity_(engine.activity[name]), priority_(priority) {}
    virtual ~Propagator() = default;

    // The events on a slot that are worth a call to notify().
    virtual Event events(int /*slot*/) const { return kAnyChange; }

    // Schedules propagate(). A propagator may instead do a little work at once; false means failure.
    virtual bool notify(int /*slot*/) { return schedule(); }

    // Removes values that cannot be part of a solution; false means failure. It runs once at the root, and must fail
    // if its variables are all fixed and violate the constraint. Its own changes notify it like any others.
    virtual bool propagate() = 0;

    // Appends atoms that were true before the inference and imply it. By default: all that was known of the scope.
    virtual void explain(const Inference& inference, Reason& reason) {
      for (const int slot : slots()) past(slot, inference).describe(reason);
    }

    int arity() const { return static_cast<int>(scope.size()); }
    ranges::iota_view<int, int> slots() const { return {0, arity()}; }

    const char* name;
    vector<Var> scope;
    int id = 0, origin = kNoOrigin;  // its number in the engine, and that of the model's constraint behind it
    int weight = 1;                  // grows by 1 at each failure, for dom/wdeg

   protected:
    const Domain& domain(int slot) const { return engine_.domain(scope[slot]); }
    Past past(int slot, const Inference& inference) const { return engine_.past(scope[slot], inference.time); }

    // These return false on failure. explain() gets the slot back as its hint.
    bool post(Atom atom, int hint) { return engine_.post(atom, {id, hint}); }
    bool fail(int hint = -1) { return engine_.fail({id, hint}); }
    bool setMin(int slot, Value v) { return v <= domain(slot).min || post(engine_.atLeast(scope[slot], v), slot); }
    bool setMax(int slot, Value v) { return v >= domain(slot).max || post(engine_.atMost(scope[slot], v), slot); }
    bool remove(int slot, Index w, Word set) { return set == 0 || engine_.remove(scope[slot], w, set, {id, slot}); }

    // Keeps the indices of a listed domain that pass the test.
    template <class Test> bool filter(int slot, Test isSupported) {
      for (Index w = domain(slot).lo >> 6; w <= domain(slot).hi >> 6; ++w) {
        Word lost = 0;
        for (const int a : Bits{domain(slot).bits[w], w}) lost |= isSupported(a) ? 0 : bit(a);
        if (!remove(slot, w, lost)) return false;
      }
      return true;
    }

    bool schedule() {
      if (!exchange(scheduled_, true)) engine_.queues_[priority_].push_back(this);
      return true;
    }

    Engine& engine_;

   private:
    friend Engine;
    Activity& activity_;
    Priority priority_;
    bool scheduled_ = false;
  };

  struct Subscription {
    Propagator* propagator;
    int slot, events;
  };

  // Constructs a P. At the root only.
  template <class P, class... Arguments> Propagator& add(Arguments... arguments) {
    Propagator& p = *propagators.emplace_back(std::make_unique<P>(*this, std::move(arguments)...));
    p.id = static_cast<int>(propagators.size()) - 1;
    subscriptions.resize(variables());
    for (int slot = 0; slot < p.arity(); ++slot) {
      if (!p.domain(slot).fixed()) subscriptions[p.scope[slot]].push_back({&p, slot, p.events(slot)});
      histories_[p.scope[slot]].wanted |= p.events(slot);
    }
    p.schedule();
    return p;
  }

  // Stops notifying a redundant propagator, if there is one.
  void retire(const Propagator* p) {
    for (const Var x : p != nullptr ? p->scope : vector<Var>())
      std::erase_if(subscriptions[x], [&](const Subscription& s) { return s.propagator == p; });
  }

  // Runs to a fixpoint. If it returns false, conflict() says who failed and the caller must backtrack.
  bool propagate() {
    const Time first = now();
    bool consistent = !refuted();
    for (; consistent; breathe()) {
      std::deque<Propagator*>& queue = queues_[queues_[0].empty() ? 1 : 0];
      if (!literals.pending.empty()) consistent = count(clauseActivity_, [&] { return clauses.propagate(); });
      else if (!changed_.empty()) consistent = announce();
      else if (!queue.empty()) consistent = runFirst(queue);
      else break;
    }
    spend(10 * (now() - first));
    return consistent;
  }

  void backtrack(int target) {
    if (target >= level()) return;
    undo(target);
    for (std::deque<Propagator*>& queue : queues_)
      for (; !queue.empty(); queue.pop_back()) queue.back()->scheduled_ = false;
  }

  // Appends the atoms from which the inference followed, whoever made it.
  void explain(const Inference& inference, Reason& reason) {
    const auto [atom, cause, time] = inference;
    if (cause.source >= 0) {
      propagators[cause.source]->explain(inference, reason);
    } else if (cause.source == Cause::kClause) {
      for (const Lit lit : clauses.literals(cause.hint))
        if (literals.truth[lit] < 0) reason.push_back(literals.atom(lit ^ 1));
    } else if (cause.source == Cause::kRefutation) {
      for (int k = 1; k <= level() && start(k) < time; ++k) reason.push_back(decision(k));
    } else if (atom.rel == Rel::Eq) {
      reason.insert(reason.end(), {{atom.var, Rel::Ge, atom.index}, {atom.var, Rel::Le, atom.index}});
    } else {  // the bound slid over holes
      reason.push_back(atom.rel == Rel::Ge ? past(atom.var, time).lower() : past(atom.var, time).upper());
      const int step = atom.rel == Rel::Ge ? 1 : -1;
      for (Index a = reason.back().index; a != atom.index; a += step) reason.push_back({atom.var, Rel::Ne, a});
    }
    spend(20 + 8 * reason.size());
  }

  // True atoms that cannot hold together.
  Reason explainConflict() {
    Reason reason;
    explain(conflict(), reason);
    if (!conflict().isFailure()) reason.push_back(!conflict().atom);
    return reason;
  }

  // True if conflict analysis already holds what became true at that time, so that citing it costs nothing.
  bool isFree(Time time) const { return time == kAtRoot || (time < ssize(inConflict) && inConflict[time] != 0); }

  // Effort is counted in units of a few nanoseconds and never read from a clock, so that a seed fixes the run.
  void spend(std::integral auto effort) { effort_ += effort; }
  uint64_t work() const { return effort_ + clauses.work; }

  // Calls `poll`, which may throw to stop the search, about once a millisecond.
  void breathe() {
    if (work() < nextPoll_) return;
    nextPoll_ = work() + 200'000;
    poll();
  }

  Clauses clauses{*this};
  vector<std::unique_ptr<Propagator>> propagators;
  vector<vector<Subscription>> subscriptions;  // by variable
  vector<char> inConflict;                     // by time
  std::map<std::string, Activity> activity;    // by kind of propagator
  std::function<void()> poll = [] {};

 private:
  template <class Call> bool count(Activity& tally, Call call) {
    const uint64_t before = removals;
    const bool consistent = call();
    tally = {tally.calls + 1, tally.removals + (removals - before)};
    spend(4);
    return consistent;
  }

  // Long sweeps at the root alternate in direction, so that bounds cross a chain x < y < z ... in two of them.
  bool runFirst(std::deque<Propagator*>& queue) {
    if (level() == 0 && queue.size() > 50 && --leftInSweep_ == 0) ranges::reverse(queue), leftInSweep_ = queue.size();
    Propagator& p = *queue.front();
    queue.pop_front();
    p.scheduled_ = false;
    return count(p.activity_, [&] { return p.propagate(); });
  }

  // Tells one variable's propagators of its changes. A small domain is the likeliest to cause a failure, so it is
  // preferred among the oldest few (Boussemart, Hemery and Lecoutre, "Revision ordering heuristics", 2004).
  bool announce() {
    auto best = changed_.begin(), other = best;
    for (int seen = 1; seen < 16 && domain(*best).size > 1 && ++other != changed_.end(); ++seen)
      if (domain(*other).size < domain(*best).size) best = other;
    const Var x = exchange(*best, changed_.front());
    changed_.pop_front();
    const int events = exchange(histories_[x].events, 0);
    spend(8 + subscriptions[x].size());
    for (const Subscription& s : subscriptions[x]) {
      if ((s.events & events) == 0) continue;
      if (!count(s.propagator->activity_, [&] { return s.propagator->notify(s.slot); })) return false;
    }
    return true;
  }

  std::array<std::deque<Propagator*>, 2> queues_;  // by priority
  Activity& clauseActivity_ = activity["clause"];
  uint64_t effort_ = 0, nextPoll_ = 0, leftInSweep_ = 1;
};

using Propagator = Engine::Propagator;

}  // namespace mini
