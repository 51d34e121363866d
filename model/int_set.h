// An immutable set of integers, stored as sorted ranges. Copies share their ranges.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "mini.h"

namespace mini {

constexpr Value kMaxValue = 2'147'483'647;                  // of a declared variable
constexpr Value kMaxMagnitude = 2'000'000'000'000'000'000;  // of an expression; four of these fit 64 bits

struct Range {
  Value lo, hi;

  bool empty() const { return lo > hi; }
  bool isPoint() const { return lo == hi; }
  Value magnitude() const { return std::max(-lo, hi); }
  auto operator<=>(const Range&) const = default;
};

class IntSet {
 public:
  IntSet(Value lo, Value hi) : IntSet(std::vector<Range>{{lo, hi}}) {}
  explicit IntSet(std::vector<Range> ranges);
  static IntSet of(const std::vector<Value>& values);

  const std::vector<Range>& ranges() const { return *ranges_; }
  bool empty() const { return size_ == 0; }
  Value size() const { return size_; }
  Value min() const { return ranges().front().lo; }
  Value max() const { return ranges().back().hi; }
  Range hull() const { return {min(), max()}; }
  bool contains(Value v) const;
  std::vector<Value> values(Value atMost = kMaxValue) const;  // the smallest ones

  IntSet operator&(const IntSet& other) const;
  IntSet operator~() const;

 private:
  std::shared_ptr<const std::vector<Range>> ranges_;
  Value size_ = 0;
};

}  // namespace mini
