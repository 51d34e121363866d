#pragma once

#include <bit>

#include "model/util.h"

namespace mini {

// The tuples of an extension constraint. Cells take 16 bits until one needs 32.
class Table {
 public:
  static constexpr Value kStar = INT32_MIN;  // matches any value

  // The tuples are the allowed ones, or else the forbidden ones.
  Table(size_t arity, bool allowed) : arity_(narrow(arity)), allowed_(allowed) {}

  // Its values must be within kMaxValue, or stars.
  void add(span<const Value> tuple) {
    if (sorted_ && size_ > 0) sorted_ = compare(size_ - 1, tuple) <= 0;
    ++size_;
    for (const Value v : tuple) {
      if (v == kStar) sorted_ = false;
      if (wide_.empty() && (v == kStar || std::abs(v) <= INT16_MAX)) {
        narrow_.push_back(narrow<std::int16_t>(v == kStar ? INT16_MIN : v));
        continue;
      }
      if (wide_.empty()) {  // the first value that needs more than 16 bits
        wide_ = mapped(narrow_, widen);
        narrow_.clear();
      }
      wide_.push_back(narrow<std::int32_t>(v));
    }
  }

  void shrinkToFit() {
    narrow_.shrink_to_fit();
    wide_.shrink_to_fit();
  }

  int arity() const { return arity_; }
  bool allowed() const { return allowed_; }
  int size() const { return size_; }
  Value at(Value row, int column) const {
    const Value cell = row * arity_ + column;
    return wide_.empty() ? widen(narrow_[cell]) : wide_[cell];
  }

  // True if the constraint holds for these values. It is a binary search if the table is sorted.
  bool admits(span<const Value> values) const {
    const auto rows = std::views::iota(0, size_);
    const auto isBefore = [&](int row) { return compare(row, values) < 0; };
    const auto matches = [&](int row) { return compare(row, values) == 0; };
    const auto row = sorted_ ? ranges::partition_point(rows, isBefore)
                             : ranges::find_if(rows, matches);
    return (row != rows.end() && matches(*row)) == allowed_;
  }

  bool isSorted() const { return sorted_; }  // and without stars

 private:
  static std::int32_t widen(std::int16_t cell) { return cell == INT16_MIN ? kStar : cell; }

  // Lexicographic: negative if the row comes first, and zero if it matches.
  int compare(int row, span<const Value> values) const {
    for (int column = 0; column < arity_; ++column) {
      const Value cell = at(row, column);
      if (cell != values[column] && cell != kStar) return cell < values[column] ? -1 : 1;
    }
    return 0;
  }

  int arity_;
  bool allowed_;
  int size_ = 0;
  bool sorted_ = true;
  vector<std::int16_t> narrow_;
  vector<std::int32_t> wide_;
};

}  // namespace mini
