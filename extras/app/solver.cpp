// One call of solve(): the start, the search, and for Goal::Why the constraints that clash.
#include "extras/app/clash.h"
#include "extras/app/run.h"
#include "extras/app/start.h"

namespace mini {

// False if a limit cuts it short.
static bool attempt(auto job, Result& result) {
  try {
    job();
    return true;
  } catch (const Interrupted&) {
    return false;
  } catch (const std::bad_alloc&) {
    result.outOfMemory = true;
    return false;
  }
}

void Solver::use(const CustomSearch& search) {
  custom_ = std::make_shared<CustomSearch>(search);
  if (search.restartsNow) options_.set("restarts", "geometric");
}

static StartValues startOf(const Solution& solution) {
  return mapped(numbersBelow(solution.values.size()),
                [&](int x) { return pair(variableNumber(x), solution.values[x]); });
}

// The values that guide the search. If they make a solution, it is the first.
static StartValues offerStart(const StartValues& start, Goal goal, const FullInstance& instance,
                              Gate& gate) {
  if (start.empty() || (goal != Goal::Best && goal != Goal::Why)) return {};
  gate.offer(completed(instance, start));
  return gate.best() ? startOf(*gate.best()) : start;
}

void Solver::startFrom(const Solution& solution) { start_ = startOf(solution); }

Result Solver::solve() {
  const Goal goal = options_.goal;
  const FullInstance& instance = *model_.data_;
  Limits limits(options_, stopped_);
  Gate gate(instance, goal, [&](const Solution& solution) {
    if (isEnumerating(goal) || solution.cost) limits.countSolution();
    if (onSolution) onSolution(solution);
  });
  Run run(instance, options_, limits, gate, onProgress);
  Clash clash(instance);
  Result result;
  const auto solve = [&] {
    const StartValues start = offerStart(start_, goal, instance, gate);
    if (!gate.best() || instance.objective()) run.search(start, custom_.get());
    if (goal == Goal::Why && !gate.best())
      clash.find([&](const FullInstance& some, const vector<int>& rest) {
        return run.anySolution(some, rest).has_value();
      });
  };
  result.complete = attempt(solve, result);
  run.conclude(result);
  attempt([&] { run.endTrace(); }, result);
  const auto putIntoWords = [&] {
    run.addCountTo(result);
    result.clash = clash.lines();
  };
  if (!attempt(putIntoWords, result) && goal != Goal::Best) result.complete = false;
  if (onAnswer) onAnswer(result);
  attempt([&] { run.addDetailsTo(result); }, result);
  return result;
}

}  // namespace mini
