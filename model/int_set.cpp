#include "model/int_set.h"

namespace mini {

IntSet::IntSet(vector<Range> ranges) {
  std::erase_if(ranges, std::mem_fn(&Range::empty));
  ranges::sort(ranges, {}, &Range::lo);
  Data data;
  for (const Range range : ranges) {
    if (data.ranges.empty() || data.ranges.back().hi + 1 < range.lo) data.ranges.push_back(range);
    data.ranges.back().hi = std::max(data.ranges.back().hi, range.hi);
  }
  for (const Range range : data.ranges) data.size += range.size();
  data_ = std::make_shared<Data>(std::move(data));
}

bool IntSet::contains(Value v) const {
  const auto range = ranges::lower_bound(ranges(), v, {}, &Range::hi);
  return range != ranges().end() && range->lo <= v;
}

vector<Value> IntSet::values(Value atMost) const {
  vector<Value> smallest;
  for (const Range range : ranges())
    for (Value v = range.lo; v <= range.hi && ssize(smallest) < atMost; ++v) smallest.push_back(v);
  return smallest;
}

IntSet IntSet::operator&(const IntSet& other) const {
  vector<Range> common;
  auto a = ranges().begin();
  auto b = other.ranges().begin();
  while (a != ranges().end() && b != other.ranges().end()) {
    common.push_back({std::max(a->lo, b->lo), std::min(a->hi, b->hi)});
    if (a->hi < b->hi) ++a;
    else ++b;
  }
  return common == ranges() ? *this : IntSet(std::move(common));
}

IntSet IntSet::operator~() const {
  vector<Range> gaps;
  Value next = -kMaxMagnitude;
  for (const Range range : ranges()) {
    gaps.push_back({next, range.lo - 1});
    next = range.hi + 1;
  }
  gaps.push_back({next, kMaxMagnitude});
  return IntSet(std::move(gaps));
}

}  // namespace mini
