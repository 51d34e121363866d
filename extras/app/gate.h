// Every solution reaches the user through here, whether a search, a thread or a start supplies it.
// The gate holds it against the instance as written, computes its cost from its values, and
// publishes it only if it is an improvement. So the last one published is the best one known.
#pragma once

#include "extras/globals/reading/full_instance.h"
#include "extras/techniques/context.h"

namespace mini {

class Gate {
 public:
  using Publish = std::function<void(const Solution&)>;

  // When enumerating, each solution is published, whatever its cost.
  Gate(const FullInstance& instance, Goal goal, Publish publish)
      : instance_(instance), enumerating_(isEnumerating(goal)), publish_(std::move(publish)) {}

  // Takes a value for each variable. Returns what is wrong with them, unless they are a solution.
  optional<string> offer(vector<Value> values) {
    Solution solution = {std::move(values)};
    if (optional<string> fault = findFault(instance_, solution)) return fault;
    if (instance_.objective()) solution.cost = solution[instance_.objective()->expr];
    if (!enumerating_ && !isImprovement(solution)) return nullopt;
    best_ = std::move(solution);
    ++published_;
    if (publish_) publish_(*best_);
    return nullopt;
  }

  const optional<Solution>& best() const { return best_; }

  optional<Solution> takeBest() { return std::exchange(best_, nullopt); }

  // Of the best, as the search minimises it.
  optional<Value> leastCost() const {
    if (!best_ || !best_->cost) return nullopt;
    return instance_.sign() * *best_->cost;
  }

  std::uint64_t published() const { return published_; }

 private:
  bool isImprovement(const Solution& solution) const {
    return !best_ || (solution.cost && instance_.sign() * *solution.cost < *leastCost());
  }

  const FullInstance& instance_;
  bool enumerating_;
  Publish publish_;
  optional<Solution> best_;
  std::uint64_t published_ = 0;
};

}  // namespace mini
