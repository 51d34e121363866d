#include "model/table.h"

#include <bit>

namespace mini {

void Table::add(span<const Value> tuple) {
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
      narrow_.shrink_to_fit();
    }
    wide_.push_back(narrow<std::int32_t>(v));
  }
}

void Table::shrinkToFit() {
  narrow_.shrink_to_fit();
  wide_.shrink_to_fit();
}

bool Table::admits(span<const Value> values) const {
  const auto rows = std::views::iota(0, size_);
  const auto isBefore = [&](int row) { return compare(row, values) < 0; };
  const auto matches = [&](int row) { return compare(row, values) == 0; };
  const auto row = sorted_ ? ranges::partition_point(rows, isBefore)
                           : ranges::find_if(rows, matches);
  return (row != rows.end() && matches(*row)) == allowed_;
}

int Table::lookupCost() const {
  const int halvings = narrow(std::bit_width(narrow<unsigned>(size_)));
  return sorted_ ? 4 * halvings : 2 * size_;
}

// Lexicographic: negative if the row comes first, and zero if it matches.
int Table::compare(int row, span<const Value> values) const {
  for (int column = 0; column < arity_; ++column) {
    const Value cell = at(row, column);
    if (cell != values[column] && cell != kStar) return cell < values[column] ? -1 : 1;
  }
  return 0;
}

}  // namespace mini
