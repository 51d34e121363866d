#include "api/gate.h"

#include "model/checker.h"

namespace mini {

optional<string> Gate::offer(vector<Value> values) {
  Solution solution = {std::move(values)};
  if (optional<string> fault = checker::findViolation(instance_, solution)) return fault;
  if (instance_.objective()) solution.cost = solution[instance_.objective()->expr];
  if (!enumerating_ && !isImprovement(solution)) return nullopt;
  best_ = std::move(solution);
  ++published_;
  if (publish_) publish_(*best_);
  return nullopt;
}

optional<Value> Gate::leastCost() const {
  if (!best_ || !best_->cost) return nullopt;
  return instance_.sign() * *best_->cost;
}

bool Gate::isImprovement(const Solution& solution) const {
  return !best_ || (solution.cost && instance_.sign() * *solution.cost < *leastCost());
}

}  // namespace mini
