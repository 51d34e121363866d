#pragma once

#include "model/util.h"

namespace mini {

// The tuples of an extension constraint. Cells take 16 bits until one needs 32.
class Table {
 public:
  static constexpr Value kStar = INT32_MIN;  // matches any value

  // The tuples are the allowed ones, or else the forbidden ones.
  Table(size_t arity, bool allowed) : arity_(narrow(arity)), allowed_(allowed) {}

  void add(span<const Value> tuple);  // its values must be within kMaxValue, or stars
  void shrinkToFit();

  int arity() const { return arity_; }
  bool allowed() const { return allowed_; }
  int size() const { return size_; }
  Value at(Value row, int column) const {
    const Value cell = row * arity_ + column;
    return wide_.empty() ? widen(narrow_[cell]) : wide_[cell];
  }

  // True if the constraint holds for these values. It is a binary search if the tuples came sorted
  // and without stars; lookupCost() says roughly how many steps it takes.
  bool admits(span<const Value> values) const;
  int lookupCost() const;

 private:
  static std::int32_t widen(std::int16_t cell) { return cell == INT16_MIN ? kStar : cell; }
  int compare(int row, span<const Value> values) const;

  int arity_;
  bool allowed_;
  int size_ = 0;
  bool sorted_ = true;
  vector<std::int16_t> narrow_;
  vector<std::int32_t> wide_;
};

}  // namespace mini
