#pragma once

#include <deque>

#include "engine/domain.h"

namespace mini {

// What happened to a variable, as a bit mask. Every change includes kAnyChange.
enum Event : std::uint8_t { kAnyChange = 1, kMinRose = 2, kMaxFell = 4, kBounds = 6, kFixed = 8 };

// The variables that have changed, and whose propagators have yet to hear of it.
class VariableQueue {
 public:
  struct Entry {
    Var var;
    int events;
  };

  // From now on, these events on x are worth a place in the queue.
  void want(Var x, Event events) { wanted_[x] |= events; }
  void resize(int variables) {
    wanted_.resize(variables);
    pending_.resize(variables);
  }

  bool empty() const { return queue_.empty(); }

  void push(Var x, int events) {
    if ((events & wanted_[x]) == 0) return;
    if (pending_[x] == 0) queue_.push_back(x);
    pending_[x] |= events;
  }

  // A small domain is the likeliest to cause a failure, so it is preferred among the oldest few
  // (Boussemart, Hemery and Lecoutre, "Revision ordering heuristics", 2004).
  Entry pop(const vector<Domain>& domains) {
    auto best = queue_.begin();
    auto other = std::next(best);
    for (int seen = 1; seen < kCompared && other != queue_.end(); ++seen, ++other) {
      if (domains[*best].size == 1) break;
      if (domains[*other].size < domains[*best].size) best = other;
    }
    const Entry entry = {*best, pending_[*best]};
    *best = queue_.front();
    queue_.pop_front();
    pending_[entry.var] = 0;
    return entry;
  }

  void clear() {
    for (const Var x : queue_) pending_[x] = 0;
    queue_.clear();
  }

 private:
  static constexpr int kCompared = 16;

  std::deque<Var> queue_;
  vector<int> wanted_;   // by variable: events
  vector<int> pending_;  // the same
};

}  // namespace mini
