// Rectangles that do not overlap cast a *shadow* on each axis: a cumulative, in which each is as
// high as its other side, and the limit is the extent of them all across that axis (Aggoun and
// Beldiceanu, 1993). Pairs of rectangles never see such a load. It takes linear time.
#include "extras/globals/flat/full_builder.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

bool arePlainRectangles(const FullProblem& problem, const flat::NoOverlap& p) {
  const auto isPlain = [&](flat::Side side) { return problem.domains[side.length].min() >= 0; };
  return p.boxes[0].size() == 2 && problem.valuesOf(p.scope()).magnitude() <= kMaxValue &&
         all_of(std::views::join(p.boxes), isPlain);
}

flat::Cumulative shadowOf(const vector<flat::Box>& boxes, int axis, FullBuilder& builder) {
  vector<flat::Task> tasks;
  vector<Expr> ends;
  Value earliest = kMaxValue;
  for (const flat::Box& box : boxes) {
    const flat::Side across = box[1 - axis];
    tasks.push_back({box[axis].start, box[axis].length, across.length});
    ends.push_back(variableNumber(across.start) + variableNumber(across.length));
    earliest = std::min(earliest, builder.domain(across.start).min());
  }
  return {tasks, builder.variable(join(Op::Max, ends) - earliest)};
}

}  // namespace

void addShadows(FullProblem& problem, Budget& /*budget*/) {
  FullBuilder builder(problem);
  const size_t stated = problem.primitives.size();
  for (size_t i = 0; i < stated; ++i) {
    const auto* p = problem.primitives[i].as<flat::NoOverlap>();
    if (p == nullptr || !arePlainRectangles(problem, *p)) continue;
    const vector<flat::Box> boxes = p->boxes;  // a copy, since the list grows
    builder.setOrigin(problem.primitives[i].origin, {});
    for (const int axis : {0, 1}) builder.addPrimitive({shadowOf(boxes, axis, builder)});
  }
  addRoleFrom(stated, Role::Implied, problem);
}

}  // namespace mini
