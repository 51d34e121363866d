#include "extras/globals/flat/evaluation.h"

#include "extras/globals/flat/formula.h"
#include "extras/globals/propagators/profile.h"

namespace mini {
namespace {

constexpr Value kStepsPerCall = 10;
constexpr Value kStepsPerTask = 30;

// The energy above the limit.
Value overloadOf(const flat::Cumulative& p, const vector<Value>& values) {
  const auto blockOf = [&](flat::Task task) {
    return Plateau{values[task.start], values[task.start] + values[task.length],
                   values[task.height]};
  };
  Int128 energy = 0;
  for (const auto [from, to, load] : profileOf(mapped(p.tasks, blockOf)))
    if (load > values[p.limit]) energy += Int128{load - values[p.limit]} * (to - from);
  return static_cast<Value>(std::min<Int128>(energy, kMaxMagnitude));
}

Value overlapsIn(const flat::NoOverlap& p, const vector<Value>& values) {
  const auto isBefore = [&](const flat::Box& a, const flat::Box& b) {
    for (size_t axis = 0; axis < a.size(); ++axis) {
      const Value length = values[a[axis].length];
      if (length == 0 && p.zeroExempts) return true;
      if (values[a[axis].start] + length <= values[b[axis].start]) return true;
    }
    return false;
  };
  Value overlaps = 0;
  for (size_t i = 0; i < p.boxes.size(); ++i)
    for (size_t j = 0; j < i; ++j)
      if (!isBefore(p.boxes[i], p.boxes[j]) && !isBefore(p.boxes[j], p.boxes[i])) ++overlaps;
  return overlaps;
}

// The walks beyond one that it takes to visit the nodes on the tour, and those that do not close.
Value breaksIn(const flat::Circuit& p, const vector<Value>& values) {
  vector<bool> seen(p.successors.size());
  Value breaks = 0;
  for (Value first = 0; first < ssize(p.successors); ++first) {
    if (seen[first] || values[p.successors[first]] == first) continue;
    Value node = first;
    for (; !seen[node]; node = values[p.successors[node]]) seen[node] = true;
    breaks += node == first ? 1 : 2;
  }
  return std::max<Value>(breaks - 1, 0);
}

Value repeatsIn(const auto& items) { return ssize(items) - countDistinct(items); }

}  // namespace

optional<Value> resultOf(const FullPrimitive& function, const vector<Value>& values) {
  const auto valueOf = [&](int x) { return values[x]; };
  if (const auto* p = function.as<flat::Element>()) return values[p->items[values[p->index]]];
  if (const auto* p = function.as<flat::Extremum>())
    return values[p->op == Op::Min ? ranges::min(p->operands, {}, valueOf)
                                   : ranges::max(p->operands, {}, valueOf)];
  const auto [op, x, y, result] = std::get<flat::Arithmetic>(function.form);
  if (op == Op::Dist) return std::abs(values[x] - values[y]);
  const Range image = interval::image(op,
                                      std::array{Range::point(values[x]), Range::point(values[y])});
  return image.empty() ? nullopt : optional(image.lo);
}

Value violationOf(const FullPrimitive& p, const vector<Value>& values) {
  const auto valuesOf = [&](const vector<int>& vars) {
    return mapped(vars, [&](int x) { return values[x]; });
  };
  const auto misses = [&](int result) { return Value{resultOf(p, values) != values[result]}; };
  return match(
      p,
      [&](const flat::Clause& c) {
        return Value{none_of(c.tests, [&](Test test) { return test.holds(values[test.var]); })};
      },
      [&](const flat::Linear& c) {
        Value sum = 0;
        for (const auto [coeff, x] : c.terms) sum += coeff * values[x];
        return Value{!c.holdsAt(sum)};
      },
      [&](const flat::Extension& c) { return Value{!c.table->admits(valuesOf(c.columns))}; },
      [&](const flat::Intension& c) { return Value{evaluate(*c.formula, valuesOf(c.vars)) != 1}; },
      [&](const flat::AllDifferent& c) { return repeatsIn(valuesOf(c.vars)); },
      [&](const flat::Element& c) { return misses(c.result); },
      [&](const flat::Arithmetic& c) { return misses(c.result); },
      [&](const flat::Extremum& c) { return misses(c.result); },
      [](const flat::Custom& /*c*/) -> Value {
        throw std::logic_error("a custom primitive is opaque");
      },
      [&](const flat::Cumulative& c) { return overloadOf(c, values); },
      [&](const flat::NoOverlap& c) { return overlapsIn(c, values); },
      [&](const flat::Circuit& c) { return breaksIn(c, values); },
      [&](const flat::DistinctLists& c) {
        vector<vector<Value>> lists = mapped(c.lists, valuesOf);
        std::erase_if(lists, [&](const vector<Value>& list) { return c.excepted->contains(list); });
        return repeatsIn(lists);
      });
}

Value stepsToEvaluate(const FullPrimitive& p) {
  return match(
      p, [](const flat::Element& /*c*/) { return Value{1}; },
      [](const flat::Arithmetic& c) { return c.op == Op::Dist ? 1 : kStepsPerCall; },
      [](const flat::Extension& c) { return kStepsPerCall + stepsToLookUp(*c.table); },
      [](const flat::Intension& c) { return kStepsPerCall + 2 * sizeOf(*c.formula); },
      [](const flat::Cumulative& c) { return kStepsPerTask * ssize(c.tasks); },
      [](const flat::NoOverlap& c) { return Value{2} * ssize(c.boxes) * ssize(c.boxes); },
      [](const auto& c) { return kStepsPerCall + 2 * ssize(c.scope()); });
}

}  // namespace mini
