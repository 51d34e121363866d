#include "model/int_set.h"

namespace mini {

IntSet::IntSet(std::vector<Range> ranges) {
  std::ranges::sort(ranges);
  std::vector<Range> merged;
  for (const Range range : ranges) {
    if (range.empty()) continue;
    if (merged.empty() || merged.back().hi + 1 < range.lo) merged.push_back(range);
    merged.back().hi = std::max(merged.back().hi, range.hi);
  }
  for (const Range range : merged) size_ += range.hi - range.lo + 1;
  ranges_ = std::make_shared<const std::vector<Range>>(std::move(merged));
}

IntSet IntSet::of(const std::vector<Value>& values) {
  std::vector<Range> ranges;
  for (const Value v : values) {
    if (ranges.empty() || ranges.back().lo != v) ranges.push_back({v, v});
  }
  return IntSet(std::move(ranges));
}

bool IntSet::contains(Value v) const {
  const auto range = std::ranges::lower_bound(ranges(), v, {}, &Range::hi);
  return range != ranges().end() && range->lo <= v;
}

std::vector<Value> IntSet::values(Value atMost) const {
  std::vector<Value> values;
  for (const Range range : ranges()) {
    for (Value v = range.lo; v <= range.hi && std::ssize(values) < atMost; ++v) values.push_back(v);
  }
  return values;
}

IntSet IntSet::operator&(const IntSet& other) const {
  std::vector<Range> common;
  for (auto a = ranges().begin(), b = other.ranges().begin(); a != ranges().end() && b != other.ranges().end();) {
    common.push_back({std::max(a->lo, b->lo), std::min(a->hi, b->hi)});
    ++(a->hi < b->hi ? a : b);
  }
  IntSet result(std::move(common));
  return result.size() == size() ? *this : result;
}

IntSet IntSet::operator~() const {
  std::vector<Range> gaps = {{-kMaxMagnitude, kMaxMagnitude}};
  for (const Range range : ranges()) {
    gaps.back().hi = range.lo - 1;
    gaps.push_back({range.hi + 1, kMaxMagnitude});
  }
  return IntSet(std::move(gaps));
}

}  // namespace mini
