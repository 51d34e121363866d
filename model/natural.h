#pragma once

#include "model/util.h"

namespace mini {

// A whole number from 0 up, of any length, for counting solutions. The arithmetic is the school's.
class Natural {
 public:
  Natural(std::uint64_t value = 0);

  Natural& operator+=(const Natural& other);
  friend Natural operator*(const Natural& a, const Natural& b);
  bool operator==(const Natural&) const = default;

  bool isZero() const { return digits_.empty(); }
  size_t length() const { return digits_.size(); }
  optional<std::uint64_t> asInteger() const;  // nothing if it is too large
  string text() const;

 private:
  using Digit = std::uint32_t;
  static constexpr std::uint64_t kBase = 1'000'000'000;

  vector<Digit> digits_;  // the lowest first; the last is not 0
};

}  // namespace mini
