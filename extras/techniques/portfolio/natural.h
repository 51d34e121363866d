#pragma once

#include "model/util.h"

namespace mini {

// A whole number from 0 up, of any length, for counting solutions. GMP does the arithmetic.
class Natural {
 public:
  Natural(std::uint64_t value = 0);

  Natural& operator+=(const Natural& other);
  friend Natural operator*(const Natural& a, const Natural& b);
  bool operator==(const Natural&) const = default;

  bool isZero() const { return limbs_.empty(); }
  size_t bytes() const { return limbs_.size() * sizeof(Limb); }
  optional<std::uint64_t> asInteger() const;  // nothing if it is too large
  string text() const;

 private:
  using Limb = unsigned long;
  static constexpr int kLimbBits = std::numeric_limits<Limb>::digits;

  vector<Limb> limbs_;  // the lowest first; the last is not 0
};

// Multiplies halves of equal length, which is far quicker than one factor after another.
Natural productOf(span<const Value> factors);

// For the whole process: GMP throws std::bad_alloc where it would abort.
void makeNaturalsThrow();

}  // namespace mini
