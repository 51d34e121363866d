// One call of solve(): the start, the search, and for Goal::Why the constraints that clash.
#include "api/catalogue.h"
#include "api/clash.h"
#include "api/run.h"
#include "model/describe.h"

namespace mini {

void Solver::use(const CustomSearch& search) { custom_ = std::make_shared<CustomSearch>(search); }

void Solver::startFrom(const Solution& solution) {
  start_.clear();
  for (int x = 0; x < ssize(solution.values); ++x)
    start_.emplace_back(variableNumber(x), solution.values[x]);
}

Result Solver::solve() {
  const Goal goal = options_.goal;
  if (isObserved(options_) && catalogue().isClassic)
    throw Error("--trace and --tree need the full build, ./mini: run make");
  if (goal == Goal::Propagate && catalogue().isClassic)
    throw Error("--propagate needs the full build, ./mini: run make");
  const Instance& instance = *model_.data_;
  Limits limits(options_, stopped_);
  Gate gate(instance, goal, [&](const Solution& solution) {
    if (isEnumerating(goal) || solution.cost) limits.countSolution();
    if (onSolution) onSolution(solution);
  });
  Run run(instance, options_, limits, gate, onProgress);
  vector<int> clash;
  bool complete = false;
  bool outOfMemory = false;
  try {
    const Start start(instance, seeksBest(goal) ? start_ : StartValues(), gate);
    if (!gate.best() || instance.objective()) run.search(start, custom_.get());
    if (goal == Goal::Why && !gate.best()) {
      clash = numbersBelow(instance.constraints().size());
      shrinkClash(clash, [&](const vector<int>& rest) { return run.isSatisfiable(rest); });
    }
    complete = true;
  } catch (const Interrupted&) {
    complete = false;
  } catch (const std::bad_alloc&) {
    outOfMemory = true;
  }
  Result result = run.finish();
  result.complete = complete;
  result.outOfMemory = outOfMemory;
  result.clash = mapped(clash, [&](int number) { return describeConstraint(instance, number); });
  return result;
}

}  // namespace mini
