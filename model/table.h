// The tuples of an extension constraint. Cells take 16 bits until one needs 32.
#pragma once

#include "model/util.h"

namespace mini {

struct Table {
  static constexpr Value kStar = INT32_MIN;  // matches any value

  Table(size_t arity, bool allowed) : arity(static_cast<int>(arity)), allowed(allowed) {}

  void add(std::span<const Value> tuple) {
    sorted_ = sorted_ && (size_ == 0 || compare(size_ - 1, tuple) <= 0) && ranges::count(tuple, kStar) == 0;
    ++size_;
    for (const Value v : tuple) {
      const bool fits = wide_.empty() && (v == kStar || std::abs(v) <= INT16_MAX);
      if (!fits && wide_.empty()) wide_ = map(exchange(narrow_, {}), widen);
      if (fits) narrow_.push_back(static_cast<std::int16_t>(v == kStar ? INT16_MIN : v));
      else wide_.push_back(static_cast<std::int32_t>(v));
    }
  }

  void shrink() { wide_.empty() ? narrow_.shrink_to_fit() : wide_.shrink_to_fit(); }
  int size() const { return size_; }
  Value at(Value row, int i) const { return wide_.empty() ? widen(narrow_[row * arity + i]) : wide_[row * arity + i]; }

  // True if the constraint admits these values. It takes logarithmic time if the tuples came sorted and unstarred.
  bool admits(std::span<const Value> values) const {
    const auto isBefore = [&](int row) { return compare(row, values) < 0; };
    int row = sorted_ ? *ranges::partition_point(iota(size_), isBefore) : 0;
    while (!sorted_ && row < size_ && compare(row, values) != 0) ++row;
    return (row < size_ && compare(row, values) == 0) == allowed;
  }

  int effort() const { return sorted_ ? 4 * int(std::bit_width(unsigned(size_))) : 2 * size_; }  // of admits()

  int arity;
  bool allowed;  // else the tuples are the forbidden ones

 private:
  static std::int32_t widen(std::int16_t cell) { return cell == INT16_MIN ? kStar : cell; }

  int compare(int row, std::span<const Value> values) const {
    for (int i = 0; i < arity; ++i)
      if (const Value cell = at(row, i); cell != values[i] && cell != kStar) return cell < values[i] ? -1 : 1;
    return 0;
  }

  int size_ = 0;
  bool sorted_ = true;
  vector<std::int16_t> narrow_;
  vector<std::int32_t> wide_;
};

}  // namespace mini
