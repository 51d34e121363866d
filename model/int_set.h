// Ranges and sets of integers.
#pragma once

#include "model/util.h"

namespace mini {

constexpr Value kMaxValue = 2'147'483'647;                  // of a declared variable
constexpr Value kMaxMagnitude = 2'000'000'000'000'000'000;  // of an expression; four fit 64 bits

// Both ends belong to it.
struct Range {
  Value lo;
  Value hi;

  static Range point(Value v) { return {v, v}; }
  bool empty() const { return lo > hi; }
  bool isPoint() const { return lo == hi; }
  Value size() const { return hi - lo + 1; }
  Value magnitude() const { return std::max(-lo, hi); }
  auto operator<=>(const Range&) const = default;
};

// An immutable set, stored as sorted ranges with gaps between them. Copies share their ranges.
class IntSet {
 public:
  IntSet(Value lo, Value hi) : IntSet(vector<Range>{{lo, hi}}) {}
  explicit IntSet(const vector<Value>& values) : IntSet(mapped(values, Range::point)) {}

  // In any order, and they may overlap.
  explicit IntSet(vector<Range> ranges) {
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

  const vector<Range>& ranges() const { return data_->ranges; }
  Value size() const { return data_->size; }
  Value min() const { return ranges().front().lo; }
  Value max() const { return ranges().back().hi; }
  Range hull() const { return {min(), max()}; }
  Value magnitude() const { return hull().magnitude(); }

  bool contains(Value v) const {
    const auto range = ranges::lower_bound(ranges(), v, {}, &Range::hi);
    return range != ranges().end() && range->lo <= v;
  }

  // The smallest ones, in order.
  vector<Value> values(Value atMost = kMaxValue) const {
    vector<Value> smallest;
    for (const Range range : ranges())
      for (Value v = range.lo; v <= range.hi && ssize(smallest) < atMost; ++v)
        smallest.push_back(v);
    return smallest;
  }

  IntSet operator&(const IntSet& other) const {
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

  // Within kMaxMagnitude.
  IntSet operator~() const {
    vector<Range> gaps;
    Value next = -kMaxMagnitude;
    for (const Range range : ranges()) {
      gaps.push_back({next, range.lo - 1});
      next = range.hi + 1;
    }
    gaps.push_back({next, kMaxMagnitude});
    return IntSet(std::move(gaps));
  }

 private:
  struct Data {
    vector<Range> ranges;
    Value size = 0;
  };
  shared_ptr<const Data> data_;
};

}  // namespace mini
