// The filters of a cumulative see only least lengths and heights. Where those are a choice, as that
// of a machine is, one implied sum holds the whole energy to the limit times the time that the
// tasks span. A relaxation can then share the work out among the resources. It takes linear time.
#include "extras/presolve/integers.h"
#include "extras/presolve/passes.h"
#include "model/builder.h"

namespace mini {
namespace {

constexpr Value kLargestFactor = 1 << 18;  // so that the energy of any list of tasks fits a sum

// From the earliest start to the last end.
int extentOf(Builder& builder, const vector<flat::Task>& tasks) {
  Value earliest = kMaxMagnitude;
  for (const flat::Task task : tasks)
    earliest = std::min(earliest, builder.domain(task.start).min());
  vector<int> ends = mapped(tasks, [&](flat::Task task) {
    return builder.total({merged({{1, task.start}, {1, task.length}}), -earliest});
  });
  for (size_t i = 0; i + 1 < ends.size(); i += 2)  // a tournament
    ends.push_back(builder.arithmetic(Op::Max, ends[i], ends[i + 1]));
  return ends.back();
}

// A task with a choice of both length and height counts at its least height.
void addEnergySum(Builder& builder, const flat::Cumulative& resource) {
  const auto isFixed = [&](int x) { return builder.domain(x).size() == 1; };
  const auto isBelow = [&](int x, Value most) { return builder.domain(x).magnitude() < most; };
  vector<Term> energy;
  for (const auto [start, length, height] : resource.tasks) {
    if (builder.domain(length).min() < 0 || !isBelow(start, kLargestModest)) return;
    if (!isBelow(length, kLargestFactor) || !isBelow(height, kLargestFactor)) return;
    if (isFixed(length)) energy.push_back({builder.domain(length).min(), height});
    else energy.push_back({builder.domain(height).min(), length});
  }
  if (all_of(energy, [&](Term term) { return isFixed(term.var); })) return;
  if (!isBelow(resource.limit, kLargestFactor)) return;
  const Value capacity = builder.domain(resource.limit).max();
  builder.emit({appended(energy, {-capacity, extentOf(builder, resource.tasks)})}, Op::Le);
}

}  // namespace

void addEnergySums(Problem& problem, Budget& /*budget*/) {
  Builder builder(problem);
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    builder.setOrigin(problem.primitives[i].origin, {});
    if (const auto* resource = asGlobal<flat::Cumulative>(problem.primitives[i]))
      addEnergySum(builder, *resource);
  }
  addRoleFrom(stated, Role::Implied, problem);
}

}  // namespace mini
