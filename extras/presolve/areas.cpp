// Implied constraints that add up areas, each made in linear time.
//
// Boxes that do not overlap cast a *shadow* on each axis: a cumulative, in which a box is as high
// as its cross-section, and the limit is the cross-section of the space that they all take up
// (Aggoun and Beldiceanu, 1993).
//
// The filters of a cumulative see only least lengths and heights. Where those are a choice, as that
// of a machine is, one row holds the whole energy to the limit times the time that the tasks span.
// A relaxation can then share the work out among the resources.
#include "extras/presolve/integers.h"
#include "extras/presolve/passes.h"
#include "extras/presolve/rows.h"
#include "model/builder.h"
#include "model/tasks.h"

namespace mini {
namespace {

constexpr Value kLargestFactor = 1 << 18;  // so that the energy of any list of tasks fits a sum

// From the earliest start to the last end. Each group has a start and a length at that place.
int extentOf(Builder& builder, const Primitive& p, int place) {
  Value earliest = kMaxMagnitude;
  for (int i = 0; i < p.groups(); ++i)
    earliest = std::min(earliest, builder.domain(p.group(i)[place]).min());
  vector<int> ends = mapped(numbersBelow(p.groups()), [&](int i) {
    return builder.total({merged({{1, p.group(i)[place]}, {1, p.group(i)[place + 1]}}), -earliest});
  });
  for (size_t i = 0; i + 1 < ends.size(); i += 2)  // a tournament
    ends.push_back(builder.function(Op::Max, {ends[i], ends[i + 1]}));
  return ends.back();
}

// The product of the sides on all axes but one.
int crossSectionOf(Builder& builder, vector<int> sides, int axis) {
  sides.erase(sides.begin() + axis);
  int product = sides.empty() ? builder.constant(1) : sides[0];
  for (size_t i = 1; i < sides.size(); ++i)
    product = builder.function(Op::Mul, {product, sides[i]});
  return product;
}

bool hasModestVolume(const Problem& problem, const Primitive& p) {
  vector<double> reaches(p.width / 2, 1);
  for (size_t slot = 0; slot < p.vars.size(); ++slot) {
    const IntSet& domain = problem.domains[p.vars[slot]];
    if (slot % 2 == 1 && domain.min() < 0) return false;
    double& reach = reaches[slot % p.width / 2];
    reach = std::max(reach, 3 * real(domain.magnitude()));
  }
  return std::accumulate(reaches.begin(), reaches.end(), 1.0, std::multiplies()) < kLargestModest;
}

void addShadows(Builder& builder, const Primitive& p) {
  const vector<int> axes = numbersBelow(p.width / 2);
  const vector<int> extents = mapped(
      axes, [&](int axis) { return axes.size() > 1 ? extentOf(builder, p, 2 * axis) : 0; });
  for (const size_t axis : axes) {
    const vector<TaskVars> tasks = mapped(numbersBelow(p.groups()), [&](int i) {
      const vector<int> sides = mapped(axes, [&](size_t k) { return p.group(i)[2 * k + 1]; });
      return TaskVars{p.group(i)[2 * axis], sides[axis], crossSectionOf(builder, sides, narrow(axis))};
    });
    builder.emit(cumulativeOf(tasks, crossSectionOf(builder, extents, narrow(axis))));
  }
}

// A task with a choice of both length and height counts at its least height.
void addEnergyRow(const Problem& problem, Builder& builder, const Primitive& p) {
  const auto isFixed = [&](int x) { return problem.domains[x].size() == 1; };
  const auto isBelow = [&](int x, Value most) { return problem.domains[x].magnitude() < most; };
  vector<Term> energy;
  for (const auto [start, length, height] : tasksOf(p)) {
    if (problem.domains[length].min() < 0 || !isBelow(start, kLargestModest)) return;
    if (!isBelow(length, kLargestFactor) || !isBelow(height, kLargestFactor)) return;
    if (isFixed(length)) energy.push_back({problem.domains[length].min(), height});
    else energy.push_back({problem.domains[height].min(), length});
  }
  if (all_of(energy, [&](Term t) { return isFixed(t.var); }) ||
      !isBelow(p.vars.back(), kLargestFactor))
    return;
  const Value capacity = capacityOf(problem, p);
  const LinearSum row = {appended(energy, {-capacity, extentOf(builder, p, 0)})};
  builder.emit(row, Op::Le);
}

}  // namespace

void addAreas(Problem& problem, Budget& /*budget*/) {
  Builder builder(problem);
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    if (!problem.primitives[i].isGlobal()) continue;
    const Primitive p = problem.primitives[i];  // a copy, since the list grows
    builder.setOrigin(p.origin, {});
    if (p.kind == Primitive::Kind::NoOverlap && hasModestVolume(problem, p)) addShadows(builder, p);
    if (p.kind == Primitive::Kind::Cumulative) addEnergyRow(problem, builder, p);
  }
  markImpliedFrom(stated, problem);
}

}  // namespace mini
