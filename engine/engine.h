#pragma once

#include <array>
#include <memory>
#include <string>

#include "engine/clauses.h"

namespace mini {

class Propagator;

struct Activity {
  uint64_t calls = 0;
  uint64_t removals = 0;
};

// A store with its propagators and clauses, and the loop that runs them to a fixpoint.
class Engine : public Store {
 public:
  struct Subscription {
    Propagator* propagator;
    int slot;
    int events;
  };

  Engine();
  ~Engine();

  // At the root only. It constructs P(engine, arguments...), which then runs at the next fixpoint.
  template <class P, class... Arguments> P& add(Arguments&&... arguments) {
    auto owner = std::make_unique<P>(*this, std::forward<Arguments>(arguments)...);
    P& propagator = *owner;
    adopt(std::move(owner));
    return propagator;
  }
  void setOrigin(int origin) { origin_ = origin; }  // of the propagators added from now on
  void retire(const Propagator& redundant);         // it is no longer notified
  void schedule(Propagator& propagator);

  // If it returns false, conflict() says who failed, and the caller must backtrack.
  bool propagate();
  void backtrack(int target);

  // Takes back the decision of a level, and posts its opposite on the level above. At the root,
  // there is nothing left to try.
  void refute(int level);
  int deepestRefutation() const { return static_cast<int>(deepestRefutation_); }  // its level

  // Appends the atoms from which the inference followed, whoever made it.
  void explain(const Inference& inference, Reason& reason);
  Reason explainConflict();           // true atoms that cannot hold together
  vector<Var> conflictScope() const;  // the variables of the constraint that failed

  // Whoever asks for reasons may mark the times whose atoms cost nothing more to cite.
  void setFreeTimes(const vector<char>* marks) { freeTimes_ = marks; }
  bool isFree(Time time) const {
    if (time == kAtRoot) return true;
    return freeTimes_ != nullptr && time < ssize(*freeTimes_) && (*freeTimes_)[time] != 0;
  }

  Clauses& clauses() { return clauses_; }
  const Clauses& clauses() const { return clauses_; }
  Work& work() { return work_; }
  int propagators() const { return static_cast<int>(propagators_.size()); }
  const Propagator& propagator(int id) const { return *propagators_[id]; }
  span<const Subscription> subscriptions(Var x) const {
    return x < ssize(subscriptions_) ? span(subscriptions_[x]) : span<const Subscription>();
  }
  const std::map<std::string, Activity>& activity() const { return activity_; }  // by name

 private:
  void adopt(std::unique_ptr<Propagator> owner);
  bool announce();
  bool runNext(std::deque<Propagator*>& queue);
  bool tally(Activity& activity, auto call);
  void explainDomain(const Inference& inference, Reason& reason) const;

  Work work_;
  Clauses clauses_{*this, work_};
  vector<std::unique_ptr<Propagator>> propagators_;
  vector<vector<Subscription>> subscriptions_;     // by variable
  std::array<std::deque<Propagator*>, 2> queues_;  // by priority
  size_t leftInSweep_ = 1;
  int origin_ = kNoOrigin;
  Index deepestRefutation_ = 0;
  const vector<char>* freeTimes_ = nullptr;
  std::map<std::string, Activity> activity_;
  Activity& clauseActivity_ = activity_["clause"];
};

}  // namespace mini
