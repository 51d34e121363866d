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
  void setOrigin(int origin, bool isCustom = false);  // of the propagators added from now on
  void schedule(Propagator& propagator);

  // If it returns false, conflict() says who failed, and the caller must backtrack.
  bool propagate();
  void backtrack(int target);
  vector<Var> conflictScope() const;  // the variables of the constraint that failed

  // x < y and y < x shave one value at a time off wide domains, which would take for ever and fill
  // the trail. So propagate() leaves out a propagator that creeps like that, and this is false on
  // the rest of the branch. Then fixed variables need not be a solution until all has run again.
  bool reachedFixpoint() const { return cutShort_ == 0; }
  void scheduleAll();

  // Takes back the decision of a level, and posts its opposite on the level above. At the root,
  // there is nothing left to try.
  void refute(int level);
  int deepestRefutation() const { return narrow(deepestRefutation_); }  // its level

  Clauses& clauses() { return clauses_; }
  const Clauses& clauses() const { return clauses_; }
  Work& work() { return work_; }
  int propagators() const { return narrow(propagators_.size()); }
  const Propagator& propagator(int id) const { return *propagators_[id]; }
  const Propagator* running() const { return running_; }  // within propagate(): the last called
  span<const Subscription> subscriptions(Var x) const {
    return x < ssize(subscriptions_) ? span(subscriptions_[x]) : span<const Subscription>();
  }
  const std::map<std::string, Activity>& activity() const { return activity_; }  // by name

  // The rest of the public part is for learning alone: see reasons.cpp.

  // Appends the atoms from which the inference followed, whoever made it.
  void explain(const Inference& inference, Reason& reason);
  Reason explainConflict();  // true atoms that cannot hold together

  // Is asked for the reasons of custom propagators, in their place.
  using Spokesman = std::function<void(Propagator&, const Inference&, Reason&)>;
  void setSpokesman(Spokesman spokesman) { spokesman_ = std::move(spokesman); }

  // Whoever asks for reasons may mark the times whose atoms cost nothing more to cite.
  void setFreeTimes(const vector<char>* marks) { freeTimes_ = marks; }
  bool isFree(Time time) const {
    if (time == kAtRoot) return true;
    return freeTimes_ != nullptr && time < ssize(*freeTimes_) && (*freeTimes_)[time] != 0;
  }

 private:
  void adopt(std::unique_ptr<Propagator> owner);
  bool announce();
  bool runNext(std::deque<Propagator*>& queue);
  bool creeps(Propagator& p);
  bool run(Propagator& p, auto call);
  bool tally(Activity& activity, auto call);
  void explainPropagator(const Inference& inference, Reason& reason);
  void explainDomain(const Inference& inference, Reason& reason) const;

  Work work_;
  Clauses clauses_{*this, work_};
  vector<std::unique_ptr<Propagator>> propagators_;
  vector<vector<Subscription>> subscriptions_;     // by variable
  std::array<std::deque<Propagator*>, 2> queues_;  // by priority
  size_t leftInSweep_ = 1;
  std::uint32_t round_ = 0;  // counts the calls of propagate()
  Index cutShort_ = 0;
  const Propagator* running_ = nullptr;
  int origin_ = kNoOrigin;
  bool isCustom_ = false;
  Spokesman spokesman_;
  Index deepestRefutation_ = 0;
  const vector<char>* freeTimes_ = nullptr;
  std::map<std::string, Activity> activity_;
  Activity& clauseActivity_ = activity_["clause"];
};

}  // namespace mini
