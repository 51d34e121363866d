// Propagators, and the loop that runs them and the clauses to a fixpoint.
#pragma once

#include <array>
#include <memory>

#include "engine/clauses.h"

namespace mini {

class Engine;

struct Activity {
  std::uint64_t calls = 0, removals = 0;
};

// A constraint's filtering algorithm. A slot is a position in its scope.
class Propagator {
 public:
  enum Priority : std::uint8_t { kCheap, kCostly };

  Propagator(Engine& engine, const char* name, std::vector<Var> scope, Priority priority = kCheap)
      : engine_(engine), scope_(std::move(scope)), name_(name), priority_(priority) {}
  virtual ~Propagator() = default;

  // The events on a slot that are worth a call to notify().
  virtual Event events(int /*slot*/) const { return kAnyChange; }

  // Schedules propagate(). A propagator may instead do a little work at once; false means failure.
  virtual bool notify(int /*slot*/) { return schedule(); }

  // Removes values that cannot be part of a solution; false means failure. It runs once at the root, and must fail
  // if its variables are all fixed and violate the constraint. Its own changes notify it like any others.
  virtual bool propagate() = 0;

  // Appends atoms that were true before the inference and imply it. By default: all that was known of the scope.
  virtual void explain(const Inference& inference, std::vector<Atom>& reason);

  const char* name() const { return name_; }
  int id() const { return id_; }
  const std::vector<Var>& scope() const { return scope_; }
  int arity() const { return static_cast<int>(scope_.size()); }

  int origin = kNoOrigin;  // the model's constraint that this one stands for

 protected:
  const Domain& domain(int slot) const;
  Store::Past past(int slot, const Inference& inference) const;
  bool schedule();
  bool post(Atom atom, int hint = 0);
  bool fail(int hint = 0);
  bool remove(int slot, Index a) { return post({scope_[slot], Rel::Ne, a}, slot); }
  bool setMin(int slot, Value v, int hint = 0);
  bool setMax(int slot, Value v, int hint = 0);

  Engine& engine_;
  std::vector<Var> scope_;

 private:
  friend class Engine;
  const char* name_;
  Activity* activity_ = nullptr;
  int id_ = 0;
  Priority priority_;
  bool scheduled_ = false;
};

class Engine : public Store {
 public:
  struct Subscription {
    Propagator* propagator;
    int slot;
    Event events;
  };

  // At the root only.
  Propagator& add(std::unique_ptr<Propagator> propagator, int origin = kNoOrigin);
  void retire(const Propagator& propagator);

  // Runs to a fixpoint. If it returns false, conflict() says who failed and the caller must backtrack.
  bool propagate();
  void backtrack(int level);

  // Appends the atoms from which the inference followed, whoever made it.
  void explain(const Inference& inference, std::vector<Atom>& reason);
  void explainConflict(std::vector<Atom>& reason);

  const std::vector<std::unique_ptr<Propagator>>& propagators() const { return propagators_; }
  std::span<const Subscription> subscriptions(Var x) const {
    return x < std::ssize(subscriptions_) ? subscriptions_[x] : std::span<const Subscription>();
  }

  // Effort is counted in units of a few nanoseconds and never read from a clock, so that a seed fixes the run.
  void spend(std::uint64_t effort) { effort_ += effort; }
  std::uint64_t work() const { return effort_ + clauses.visits; }

  // Calls `poll`, which may throw to stop the search, about once a millisecond.
  void breathe() {
    if (work() < nextPoll_) return;
    nextPoll_ = work() + 200'000;
    if (poll) poll();
  }

  // True if conflict analysis already holds the atom, which then costs nothing to put in a reason.
  bool isFree(Atom trueAtom) const {
    const Time time = since(trueAtom);
    return time == kAtRoot || (time < std::ssize(inConflict) && inConflict[time] != 0);
  }

  Clauses clauses{*this};
  std::vector<char> inConflict;  // by time
  std::function<void()> poll;
  std::map<std::string, Activity> activity;  // by kind of propagator

 private:
  friend class Propagator;
  bool announce();
  template <class Call>
  bool run(Activity& tally, Call call);

  std::vector<std::unique_ptr<Propagator>> propagators_;
  std::vector<std::vector<Subscription>> subscriptions_;  // by variable
  std::array<std::deque<Propagator*>, 2> queues_;         // by priority
  Activity& clauseActivity_ = activity["clause"];
  std::uint64_t effort_ = 0, nextPoll_ = 0;
};

inline const Domain& Propagator::domain(int slot) const { return engine_.domain(scope_[slot]); }
inline Store::Past Propagator::past(int slot, const Inference& inference) const {
  return engine_.past(scope_[slot], inference.time);
}
inline bool Propagator::post(Atom atom, int hint) { return engine_.post(atom, {id_, hint}); }
inline bool Propagator::fail(int hint) { return engine_.fail({id_, hint}); }
inline bool Propagator::setMin(int slot, Value v, int hint) {
  return v <= domain(slot).min || post(engine_.atLeast(scope_[slot], v), hint);
}
inline bool Propagator::setMax(int slot, Value v, int hint) {
  return v >= domain(slot).max || post(engine_.atMost(scope_[slot], v), hint);
}
inline bool Propagator::schedule() {
  if (!scheduled_) engine_.queues_[priority_].push_back(this);
  return scheduled_ = true;
}

}  // namespace mini
