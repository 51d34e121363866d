// Solutions and statistics in the lines of the competition.
#pragma once

#include <iostream>

#include "model/checker.h"
#include "search/search_state.h"

namespace mini {

// The form that both the official checker and PyCSP3 accept.
inline string instantiationOf(const Instance& instance, const Solution& solution, bool optimal) {
  string names;
  string values;
  for (const Declaration& array : instance.declarations()) {
    names += " " + array.name;
    for (size_t i = 0; i < array.shape.size(); ++i) names += "[]";
    for (const int x : array.cells) values += x == kHole ? " *" : cat(" ", solution.values[x]);
  }
  const string cost = solution.cost ? cat(" cost=\"", *solution.cost, '"') : "";
  return cat("<instantiation type=\"", optimal ? "optimum" : "solution", '"', cost, "> <list>",
             names, " </list> <values>", values, " </values> </instantiation>");
}

// Checks each solution against the instance as it was read, keeps the last, and prints the answer.
class Answer {
 public:
  Answer(const Instance& instance, Goal goal) : instance_(instance), goal_(goal) {}

  // The variables that are in no constraint need not be enumerated: they multiply the count.
  void setAsideUnused(Problem& problem) {
    vector<bool> isUsed(problem.variables());
    for (const Primitive& p : problem.primitives)
      for (const int x : p.scope()) isUsed[x] = true;
    for (const Value size : problem.fixUnused(isUsed)) copies_ = std::min(copies_ * size, kTooMany);
  }

  void add(const vector<Value>& values) {
    if (const optional<string> fault = findViolation(instance_, values))
      throw std::logic_error(*fault);
    Solution solution = {values};
    if (instance_.objective()) solution.cost = Evaluator()(instance_.objective()->expr, values);
    if (instance_.objective() && !solution.cost) throw std::logic_error("the cost is undefined");
    last_ = std::move(solution);
    ++found_;
    if (goal_ == Goal::All)
      std::cout << "v " << instantiationOf(instance_, *last_, false) << std::endl;
    if (goal_ == Goal::Best && last_->cost) std::cout << "o " << *last_->cost << std::endl;
  }

  void print(const SearchState& state, bool isComplete) const {
    if (found_ * copies_ >= kTooMany) throw Unsupported("unsupported: a count beyond 64 bits");
    const bool isOptimal = isComplete && last_ && state.space.hasCost();
    if (last_) std::cout << (isOptimal ? "s OPTIMUM FOUND\n" : "s SATISFIABLE\n");
    else std::cout << (isComplete ? "s UNSATISFIABLE\n" : "s UNKNOWN\n");
    if (last_ && goal_ != Goal::All)
      std::cout << "v " << instantiationOf(instance_, *last_, isOptimal) << "\n";
    if (state.space.hasCost() && (last_ || !isComplete))
      std::cout << "d BOUND " << instance_.sign() * leastCost(state, isOptimal) << "\n";
    if (goal_ == Goal::Best) return;
    std::cout << "d FOUND SOLUTIONS " << static_cast<uint64_t>(found_ * copies_) << "\n";
    if (!isComplete) std::cout << "c the count is incomplete: the search was cut short\n";
  }

 private:
  static constexpr Int128 kTooMany = Int128{1} << 64;

  // That no solution can beat. The cost variable speaks only of those better than the last.
  Value leastCost(const SearchState& state, bool isOptimal) const {
    state.engine.backtrack(0);
    const Value open = isOptimal ? INT64_MAX : state.engine.domain(state.space.cost).min;
    return last_ ? std::min(open, instance_.sign() * *last_->cost) : open;
  }

  const Instance& instance_;
  Goal goal_;
  optional<Solution> last_;
  Int128 found_ = 0;
  Int128 copies_ = 1;  // how many solutions each one found stands for
};

inline void printStatistics(const SearchState& state) {
  Activity total;
  for (const auto& [name, activity] : state.engine.activity()) {
    total.checks += activity.checks;
    total.revisions += activity.revisions;
  }
  std::cout << "d NODES " << state.nodes << "\nd CONFLICTS " << state.conflicts << "\n";
  if (total.checks > 0)
    std::cout << "d CHECKS " << total.checks << "\nd REVISIONS " << total.revisions << "\n";
}

}  // namespace mini
