// Every solution reaches the user through here, whether a search, a thread or a start supplies it.
// The gate holds it against the instance as written, computes its cost from its values, and
// publishes it only if it is an improvement. So the last one published is the best one known.
#pragma once

#include "model/instance.h"

namespace mini {

class Gate {
 public:
  using Publish = std::function<void(const Solution&)>;

  // When enumerating, each solution is published, whatever its cost.
  Gate(const Instance& instance, Goal goal, Publish publish)
      : instance_(instance), enumerating_(isEnumerating(goal)), publish_(std::move(publish)) {}

  // Takes a value for each variable. Returns what is wrong with them, unless they are a solution.
  optional<string> offer(vector<Value> values);

  const optional<Solution>& best() const { return best_; }
  optional<Value> leastCost() const;  // of the best, as the search minimises it
  std::uint64_t published() const { return published_; }

 private:
  bool isImprovement(const Solution& solution) const;

  const Instance& instance_;
  bool enumerating_;
  Publish publish_;
  optional<Solution> best_;
  std::uint64_t published_ = 0;
};

}  // namespace mini
