#pragma once

#include "extras/techniques/context.h"

namespace mini {

// What the threads of one search tell each other: the best solution, clauses, and that nothing is
// left. Those may hold only of solutions better than their author's best, so they are never handed
// out without that solution.
class Exchange {
 public:
  struct Solution {
    vector<Index> indices;
    Value cost;
  };
  struct News {
    optional<Solution> solution;  // if it beats the reader's
    vector<vector<Atom>> clauses;
    bool exhausted;
  };

  explicit Exchange(int threads) : inboxes_(threads) {}

  // Publishes the thread's best solution and its clauses, and returns what the others have sent it.
  News trade(int thread, const Incumbent& own, const vector<vector<Atom>>& clauses,
             bool exhausted) {
    const std::lock_guard lock(mutex_);
    const bool improves = own.exists() && (!best_ || own.cost < best_->cost);
    if (improves) best_ = {own.indices, own.cost};
    if (exhausted) exhausted_ = true;
    for (Inbox& inbox : inboxes_) {
      if (&inbox == &inboxes_[thread] || inbox.closed) continue;
      ranges::copy(clauses, std::back_inserter(inbox.clauses));
      if (improves || exhausted) inbox.urgent = true;
    }
    inboxes_[thread].urgent = false;
    const bool isBehind = best_ && (!own.exists() || best_->cost < own.cost);
    return {isBehind ? best_ : nullopt, std::exchange(inboxes_[thread].clauses, {}), exhausted_};
  }

  // The thread will read no more. Its error, if any, is for the leader to throw.
  void close(int thread, const std::exception_ptr& error = nullptr) {
    const std::lock_guard lock(mutex_);
    inboxes_[thread].closed = true;
    if (error) error_ = error;
  }
  void rethrowError() {
    const std::lock_guard lock(mutex_);
    if (error_) std::rethrow_exception(error_);
  }

  // Set while a solution, or the end of the search, waits for the thread.
  const std::atomic<bool>& urgentFor(int thread) const { return inboxes_[thread].urgent; }

 private:
  struct Inbox {
    vector<vector<Atom>> clauses;
    std::atomic<bool> urgent = false;
    bool closed = false;
  };

  std::mutex mutex_;
  optional<Solution> best_;
  bool exhausted_ = false;
  std::exception_ptr error_;
  std::deque<Inbox> inboxes_;
};

}  // namespace mini
