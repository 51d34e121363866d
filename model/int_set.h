// An immutable set of integers, stored as sorted ranges. Copies share their ranges.
#pragma once

#include "model/util.h"

namespace mini {

constexpr Value kMaxValue = 2'147'483'647;                  // of a declared variable
constexpr Value kMaxMagnitude = 2'000'000'000'000'000'000;  // of an expression; four of these fit 64 bits

struct Range {
  Value lo, hi;

  static Range point(Value v) { return {v, v}; }
  bool empty() const { return lo > hi; }
  bool isPoint() const { return lo == hi; }
  Value magnitude() const { return std::max(-lo, hi); }
  auto operator<=>(const Range&) const = default;
};

struct IntSet {
  IntSet(Value lo, Value hi) : IntSet(vector<Range>{{lo, hi}}) {}
  explicit IntSet(const vector<Value>& values) : IntSet(map(values, Range::point)) {}
  explicit IntSet(vector<Range> ranges) {
    std::erase_if(ranges, std::mem_fn(&Range::empty));
    ranges::sort(ranges);
    for (const Range range : ranges) {
      if (ranges_->empty() || max() + 1 < range.lo) ranges_->push_back(range);
      ranges_->back().hi = std::max(max(), range.hi);
    }
    for (const Range range : *ranges_) size_ += range.hi - range.lo + 1;
  }

  const vector<Range>& ranges() const { return *ranges_; }
  Value size() const { return size_; }
  Value min() const { return ranges().front().lo; }
  Value max() const { return ranges().back().hi; }
  Range hull() const { return {min(), max()}; }
  Value magnitude() const { return hull().magnitude(); }

  bool contains(Value v) const {
    const auto range = ranges::lower_bound(ranges(), v, {}, &Range::hi);
    return range != ranges().end() && range->lo <= v;
  }

  vector<Value> values(Value atMost = kMaxValue) const {
    vector<Value> smallest;
    for (const Range range : ranges())
      for (Value v = range.lo; v <= range.hi && ssize(smallest) < atMost; ++v) smallest.push_back(v);
    return smallest;
  }

  IntSet operator&(const IntSet& other) const {
    vector<Range> common;
    for (auto a = ranges().begin(), b = other.ranges().begin(); a != ranges().end() && b != other.ranges().end();) {
      common.push_back({std::max(a->lo, b->lo), std::min(a->hi, b->hi)});
      ++(a->hi < b->hi ? a : b);
    }
    return IntSet(std::move(common));
  }

  IntSet operator~() const {
    vector<Range> gaps = {{-kMaxMagnitude, kMaxMagnitude}};
    for (const Range range : ranges()) gaps.push_back({range.hi + 1, exchange(gaps.back().hi, range.lo - 1)});
    return IntSet(std::move(gaps));
  }

 private:
  shared_ptr<vector<Range>> ranges_ = std::make_shared<vector<Range>>();
  Value size_ = 0;
};

}  // namespace mini
