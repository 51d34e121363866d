#include "extras/presolve/evaluation.h"

#include "model/interval.h"
#include "model/tasks.h"

namespace mini {
namespace {

constexpr Value kStepsPerVariable = 10;

// The energy above the limit.
Value overloadOf(const Primitive& p, const vector<Value>& values) {
  vector<pair<Value, Value>> changes;
  for (const auto [start, length, height] : tasksOf(p)) {
    if (values[length] <= 0) continue;
    changes.emplace_back(values[start], values[height]);
    changes.emplace_back(values[start] + values[length], -values[height]);
  }
  ranges::sort(changes);
  Value excess = -values[p.vars.back()];
  Int128 energy = 0;
  for (size_t i = 0; i + 1 < changes.size(); ++i) {
    excess += changes[i].second;
    if (excess > 0) energy += Int128{excess} * (changes[i + 1].first - changes[i].first);
  }
  return static_cast<Value>(std::min<Int128>(energy, kMaxMagnitude));
}

Value overlapsIn(const Primitive& p, const vector<Value>& values) {
  const auto isBefore = [&](span<const int> a, span<const int> b) {
    for (int axis = 0; axis < p.width; axis += 2) {
      const Value length = values[a[axis + 1]];
      if (values[a[axis]] + length <= values[b[axis]] || (length == 0 && p.zeroExempts))
        return true;
    }
    return false;
  };
  Value overlaps = 0;
  for (int i = 0; i < p.groups(); ++i)
    for (int j = 0; j < i; ++j)
      if (!isBefore(p.group(i), p.group(j)) && !isBefore(p.group(j), p.group(i))) ++overlaps;
  return overlaps;
}

// The walks beyond one that it takes to visit the nodes on the tour, and those that do not close.
Value breaksIn(const Primitive& p, const vector<Value>& values) {
  vector<bool> seen(p.vars.size());
  Value breaks = 0;
  for (Value first = 0; first < ssize(p.vars); ++first) {
    if (seen[first] || values[p.vars[first]] == first) continue;
    Value node = first;
    for (; !seen[node]; node = values[p.vars[node]]) seen[node] = true;
    breaks += node == first ? 1 : 2;
  }
  return std::max<Value>(breaks - 1, 0);
}

Value repeatsIn(const Primitive& p, const vector<Value>& values) {
  const auto listOf = [&](int i) { return mapped(p.group(i), [&](int x) { return values[x]; }); };
  return p.groups() - countDistinct(mapped(numbersBelow(p.groups()), listOf));
}

}  // namespace

Value violationOf(const Primitive& global, const vector<Value>& values) {
  switch (global.kind) {
    case Primitive::Kind::Cumulative: return overloadOf(global, values);
    case Primitive::Kind::NoOverlap: return overlapsIn(global, values);
    case Primitive::Kind::Circuit: return breaksIn(global, values);
    default: return repeatsIn(global, values);
  }
}

Value stepsToEvaluate(const Primitive& global) {
  if (global.kind == Primitive::Kind::Circuit) return kStepsPerVariable + global.groups();
  const bool isPairwise = global.kind == Primitive::Kind::NoOverlap;
  return ssize(global.vars) * (isPairwise ? global.groups() / 2 : kStepsPerVariable);
}

optional<Value> resultOf(const Primitive& function, const vector<Value>& values) {
  const auto valueOf = [&](int x) { return values[x]; };
  const span<const int> operands = function.operands();
  if (function.op == Op::At) return values[function.items()[values[function.index()]]];
  if (function.op == Op::Min) return values[ranges::min(operands, {}, valueOf)];
  if (function.op == Op::Max) return values[ranges::max(operands, {}, valueOf)];
  const Value x = values[operands[0]];
  const Value y = values[operands[1]];
  if (function.op == Op::Dist) return std::abs(x - y);
  const Range result = interval::image(function.op, std::array{Range::point(x), Range::point(y)},
                                       function.cap);
  return result.empty() ? nullopt : optional(result.lo);
}

bool holds(const Primitive& p, const vector<Value>& values) {
  using enum Primitive::Kind;
  if (p.kind == Clause) return any_of(p.tests, [&](Test t) { return t.holds(values[t.var]); });
  if (p.isGlobal()) return violationOf(p, values) == 0;
  if (p.kind == Function) return resultOf(p, values) == values[p.result()];
  const vector<Value> tuple = mapped(p.vars, [&](int x) { return values[x]; });
  if (p.kind == Table) return p.table->admits(tuple);
  if (p.kind == AllDifferent) return countDistinct(tuple) == ssize(tuple);
  const Value sum = std::inner_product(tuple.begin(), tuple.end(), p.coeffs.begin(), Value{0});
  return Test{0, p.op, p.constant}.holds(sum);
}

}  // namespace mini
