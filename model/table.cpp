#include "model/table.h"

namespace mini {

void Table::add(std::span<const Value> tuple) {
  if (size_ > 0 && searchable_) searchable_ = compare(size_ - 1, tuple) <= 0;
  ++size_;
  for (const Value v : tuple) {
    searchable_ = searchable_ && v != kStar;
    if (wide_.empty() && (v == kStar || std::abs(v) < -kNarrowStar)) {
      narrow_.push_back(v == kStar ? kNarrowStar : static_cast<std::int16_t>(v));
      continue;
    }
    for (const std::int16_t old : narrow_) wide_.push_back(old == kNarrowStar ? kStar : old);
    narrow_.clear();
    wide_.push_back(static_cast<std::int32_t>(v));
  }
}

int Table::compare(int row, std::span<const Value> values) const {
  for (int column = 0; column < arity_; ++column) {
    const Value cell = at(row, column);
    if (cell != values[column] && cell != kStar) return cell < values[column] ? -1 : 1;
  }
  return 0;
}

bool Table::admits(std::span<const Value> values) const {
  int first = 0, last = size_;
  while (first < last) {
    const int row = searchable_ ? (first + last) / 2 : first;
    const int order = compare(row, values);
    if (order == 0) return allowed_;
    if (order > 0 && searchable_) {
      last = row;
    } else {
      first = row + 1;
    }
  }
  return !allowed_;
}

}  // namespace mini
