// The tuples of an extension constraint. Cells take 16 bits until one needs 32.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "mini.h"

namespace mini {

class Table {
 public:
  static constexpr Value kStar = std::numeric_limits<std::int32_t>::min();  // matches any value

  Table(int arity, bool allowed) : arity_(arity), allowed_(allowed) {}

  void add(std::span<const Value> tuple);
  void shrink() { narrow_.shrink_to_fit(); }

  int arity() const { return arity_; }
  int size() const { return size_; }
  bool allowed() const { return allowed_; }  // else the tuples are the forbidden ones
  Value at(int row, int column) const {
    const std::size_t cell = static_cast<std::size_t>(row) * arity_ + column;
    if (!wide_.empty()) return wide_[cell];
    return narrow_[cell] == kNarrowStar ? kStar : narrow_[cell];
  }

  // True if the constraint admits these values. It takes logarithmic time if the tuples came sorted and unstarred.
  bool admits(std::span<const Value> values) const;

 private:
  static constexpr std::int16_t kNarrowStar = std::numeric_limits<std::int16_t>::min();
  int compare(int row, std::span<const Value> values) const;

  int arity_, size_ = 0;
  bool allowed_, searchable_ = true;
  std::vector<std::int16_t> narrow_;
  std::vector<std::int32_t> wide_;
};

}  // namespace mini
