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
  explicit IntSet(vector<Range> ranges);  // in any order, and they may overlap

  const vector<Range>& ranges() const { return data_->ranges; }
  Value size() const { return data_->size; }
  Value min() const { return ranges().front().lo; }
  Value max() const { return ranges().back().hi; }
  Range hull() const { return {min(), max()}; }
  Value magnitude() const { return hull().magnitude(); }
  bool contains(Value v) const;
  vector<Value> values(Value atMost = kMaxValue) const;  // the smallest ones, in order

  IntSet operator&(const IntSet& other) const;
  IntSet operator~() const;  // within kMaxMagnitude

 private:
  struct Data {
    vector<Range> ranges;
    Value size = 0;
  };
  shared_ptr<const Data> data_;
};

}  // namespace mini
