#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>

#include "engine/store.h"
#include "engine/variable_queue.h"
#include "engine/work.h"

namespace mini {

class Propagator;

// Follows the changes of the domains, as one who keeps a record of them must.
class TrailReader {
 public:
  virtual ~TrailReader() = default;

  // The trail has grown, or else nothing is left to propagate. Like a propagator, a reader may then
  // change domains, and return false to fail.
  virtual bool catchUp() { return true; }
  virtual bool atFixpoint() { return true; }

  // The trail is about to be cut back to that length. Its changes are then undone, but for those of
  // the root, which are only dropped.
  virtual void rewind(Time /*length*/) {}
};

struct Activity {
  uint64_t calls = 0;
  uint64_t removals = 0;
  uint64_t checks = 0;     // of a tuple
  uint64_t revisions = 0;  // of a domain, against one constraint
};

// A store with its propagators, and the loop that runs them to a fixpoint.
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
  int origin() const { return origin_; }
  void schedule(Propagator& propagator);

  // Without a cause, that is the propagator that is running, or else it is a fact.
  using Store::fail, Store::post;
  bool post(Atom atom) { return post(atom, running_); }
  bool fail() { return fail(running_); }

  // If it returns false, conflict() says who failed, and the caller must backtrack.
  bool propagate();
  void backtrack(int target);

  // Takes back the decision of a level, and posts its opposite on the level above. At the root,
  // there is nothing left to try.
  void refute(int level);

  // x < y and y < x shave one value at a time off wide domains, which would take for ever and fill
  // the trail. So a propagator that converges so slowly is no longer scheduled, and this is false
  // on the rest of the branch. Fixed variables then need not be a solution until all has run again.
  bool reachedFixpoint() const { return cutShort_ == 0; }
  void scheduleAll();
  const auto& scheduled() const { return scheduled_; }

  Work& work() { return work_; }
  int propagators() const { return narrow(propagators_.size()); }
  Propagator& propagator(int id) const { return *propagators_[id]; }
  span<const Subscription> subscriptions(Var x) const {
    return x < ssize(subscriptions_) ? span(subscriptions_[x]) : span<const Subscription>();
  }
  std::map<std::string, Activity>& activity() { return activity_; }  // by name

  vector<TrailReader*>& readers() { return readers_; }  // they hear of changes in this order

 private:
  void adopt(std::unique_ptr<Propagator> owner);
  bool convergesSlowly(Propagator& p) const;
  bool readTrail();
  bool notifyNext();
  bool runNext(std::deque<Propagator*>& queue);
  bool run(Propagator& p, auto call);
  bool tellReaders(bool (TrailReader::*event)());
  void rewindReaders(Time length);

  Work work_;
  vector<std::unique_ptr<Propagator>> propagators_;
  vector<vector<Subscription>> subscriptions_;  // by variable
  Time read_ = 0;                               // the variables of earlier changes are queued
  VariableQueue changed_;
  std::array<std::deque<Propagator*>, 2> scheduled_;  // by priority
  Cause running_;
  uint64_t round_ = 0;  // counts the calls of propagate()
  Index cutShort_ = 0;
  int origin_ = kNoOrigin;
  std::map<std::string, Activity> activity_;
  vector<TrailReader*> readers_;
};

}  // namespace mini
