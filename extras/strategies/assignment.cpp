#include "extras/strategies/assignment.h"

#include <bit>

#include "model/interval.h"

namespace mini {

using Kind = Primitive::Kind;

constexpr size_t kBucketsPerVariable = 16;  // so that different values seldom share one
constexpr int kStepsPerUse = 8;
constexpr int kStepsPerLookup = 10;

// It starts from all zeros, and moves each variable to its value.
Assignment::Assignment(const Problem& problem, const Definitions& definitions, Work& work,
                       const vector<Value>& values)
    : problem_(problem), definitions_(definitions), work_(work), values_(values.size()),
      prices_(values.size()), rows_(problem.primitives.size()), allDifferents_(values.size()) {
  for (const auto [coeff, x] : problem.objective) prices_[x] = coeff;
  for (size_t i = 0; i < rows_.size(); ++i) {
    const Primitive& p = problem.primitives[i];
    if (p.kind != Kind::AllDifferent || p.role == Primitive::Role::Implied) continue;
    for (const int x : p.vars) allDifferents_[x].push_back(static_cast<int>(i));
    rows_[i].takers.resize(std::bit_ceil(kBucketsPerVariable * p.vars.size()));
    rows_[i].takers[0] = ssize(p.vars);
    rows_[i].sum = ssize(p.vars) - 1;
  }
  for (int x = 0; x < ssize(values); ++x) {
    assign(x, values[x]);
    keep();
  }
  settle();
  keep();
}

inline void Assignment::set(Value& field, Value v) {
  log_.push_back({&field, field});
  field = v;
}

bool Assignment::clashes(int allDifferent, int x) const {
  const vector<Value>& takers = rows_[allDifferent].takers;
  return takers[values_[x] & (takers.size() - 1)] > 1;
}

optional<int> Assignment::drawViolated(uint64_t random) {
  while (!suspects_.empty()) {
    int& suspect = suspects_[random % suspects_.size()];
    if (rows_[suspect].violation > 0) return suspect;
    rows_[suspect].listed = false;
    suspect = suspects_.back();
    suspects_.pop_back();
  }
  return nullopt;
}

void Assignment::raiseWeight(int primitive) {
  Row& row = rows_[primitive];
  if (row.weight == 1) heavy_.push_back(primitive);
  ++row.weight;
  weighted_ += row.violation;
}

void Assignment::halveWeights() {
  for (const int primitive : heavy_) {
    Row& row = rows_[primitive];
    const Value loss = row.weight / 2;
    row.weight -= loss;
    weighted_ -= loss * row.violation;
  }
  std::erase_if(heavy_, [&](int primitive) { return rows_[primitive].weight == 1; });
}

void Assignment::undo() {
  for (; !log_.empty(); log_.pop_back()) *log_.back().field = log_.back().value;
}

void Assignment::assign(int x, Value v) {
  const Value old = values_[x];
  set(values_[x], v);
  if (prices_[x] != 0) set(cost_, cost_ + prices_[x] * (v - old));
  for (const auto [i, coeff] : definitions_.usesOf(x)) {
    Row& row = rows_[i];
    if (coeff != 0) set(row.sum, row.sum + coeff * (v - old));
    if (!row.takers.empty()) moveTaker(row, old, v);
    if (!row.stale) stale_.push_back(i);
    row.stale = true;
  }
  work_.add(Work::kPerCall + kStepsPerUse * definitions_.usesOf(x).size());
}

void Assignment::moveTaker(Row& row, Value from, Value to) {
  Value& left = row.takers[from & (row.takers.size() - 1)];
  Value& joined = row.takers[to & (row.takers.size() - 1)];
  set(left, left - 1);
  set(row.sum, row.sum + std::min<Value>(joined, 1) - std::min<Value>(left, 1));
  set(joined, joined + 1);
}

void Assignment::settle() {
  for (; !stale_.empty(); stale_.pop_front()) {
    Row& row = rows_[stale_.front()];
    const Value violation = std::min(repair(stale_.front()), kMaxValue);
    row.stale = false;
    if (violation == row.violation) continue;
    set(violation_, violation_ + violation - row.violation);
    set(weighted_, weighted_ + row.weight * (violation - row.violation));
    set(row.violation, violation);
    if (!row.listed) suspects_.push_back(stale_.front());
    row.listed = true;
  }
}

// Gives the primitive's result, if it has one, its value. Returns how far it then is from holding.
Value Assignment::repair(int i) {
  const Primitive& p = problem_.primitives[i];
  const auto [slot, lookup] = definitions_.resultOf(i);
  const auto holds = [&](Test test) { return test.holds(values_[test.var]); };
  switch (p.kind) {
    case Kind::Custom: return 0;
    case Kind::AllDifferent: return rows_[i].sum;
    case Kind::Clause: return any_of(p.tests, holds) ? 0 : 1;
    case Kind::Linear: return repairSum(p, rows_[i].sum - p.constant, slot);
    case Kind::Function: return repairFunction(p, slot);
    case Kind::Table: break;
  }
  tuple_.clear();
  for (const int x : p.vars) tuple_.push_back(values_[x]);
  work_.add(lookup == nullptr ? p.table->lookupCost() : kStepsPerLookup + p.vars.size());
  if (lookup == nullptr) return p.table->admits(tuple_) ? 0 : 1;
  const optional<Value> result = lookup->find(tuple_);
  return result ? aim(p.vars[slot], *result) : 1;
}

Value Assignment::repairSum(const Primitive& p, Value gap, int slot) {
  if (slot >= 0) return aim(p.vars[slot], values_[p.vars[slot]] - gap * p.coeffs[slot]);
  if (p.op == Op::Ne) return gap == 0 ? 1 : 0;
  return p.op == Op::Eq ? std::abs(gap) : std::max<Value>(gap, 0);
}

Value Assignment::repairFunction(const Primitive& p, int slot) {
  work_.add(kStepsPerLookup);
  const auto operand = [&](Value i) { return Range::point(values_[p.operands()[i]]); };
  const Range result = p.op == Op::At
                           ? Range::point(values_[p.items()[values_[p.index()]]])
                           : interval::image(p.op, std::array{operand(0), operand(1)}, p.cap);
  if (result.empty()) return 1;
  if (slot >= 0) return aim(p.vars[slot], result.lo);
  return result.lo == values_[p.result()] ? 0 : 1;
}

// Moves x as near to v as its bounds allow, and returns the distance left.
Value Assignment::aim(int x, Value v) {
  const Value nearest = std::clamp(v, problem_.domains[x].min(), problem_.domains[x].max());
  if (nearest != values_[x]) assign(x, nearest);
  return std::abs(v - nearest);
}

}  // namespace mini
