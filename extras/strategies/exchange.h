#pragma once

#include <atomic>
#include <deque>
#include <mutex>

#include "search/context.h"

namespace mini {

// What the threads of one search tell each other: the best solution, and clauses, of which a bound
// is one with a single atom and "nothing better is left" is the empty one. A clause may hold only
// of solutions better than its author's best, so it is never handed out without that solution.
class Exchange {
 public:
  struct Solution {
    vector<Index> indices;
    Value cost;
  };
  struct News {
    optional<Solution> solution;  // if it beats the reader's
    vector<vector<Atom>> clauses;
  };

  explicit Exchange(int threads) : inboxes_(threads) {}

  // Publishes the thread's best solution and its clauses, and returns what the others have sent it.
  News trade(int thread, const Incumbent& own, const vector<vector<Atom>>& clauses) {
    const std::lock_guard lock(mutex_);
    const bool improves = own.exists() && (!best_ || own.cost() < best_->cost);
    if (improves) best_ = {own.indices(), own.cost()};
    const bool ends = !clauses.empty() && clauses.back().empty();
    for (Inbox& inbox : inboxes_) {
      if (&inbox == &inboxes_[thread] || inbox.closed) continue;
      ranges::copy(clauses, std::back_inserter(inbox.clauses));
      if (improves || ends) inbox.urgent = true;
    }
    inboxes_[thread].urgent = false;
    const bool isBehind = best_ && (!own.exists() || best_->cost < own.cost());
    return {isBehind ? best_ : nullopt, std::exchange(inboxes_[thread].clauses, {})};
  }

  void close(int thread) { inboxes_[thread].closed = true; }  // it will read no more

  // Set while a solution, or the end of the search, waits for the thread.
  const std::atomic<bool>& urgentFor(int thread) const { return inboxes_[thread].urgent; }

 private:
  struct Inbox {
    vector<vector<Atom>> clauses;
    std::atomic<bool> urgent = false;
    std::atomic<bool> closed = false;
  };

  std::mutex mutex_;
  optional<Solution> best_;
  std::deque<Inbox> inboxes_;
};

}  // namespace mini
