#include "extras/techniques/portfolio/natural.h"

#include <gmp.h>

namespace mini {

Natural::Natural(std::uint64_t value) {
  for (Int128 rest = value; rest > 0; rest >>= kLimbBits) limbs_.push_back(static_cast<Limb>(rest));
}

Natural& Natural::operator+=(const Natural& other) {
  if (other.isZero()) return *this;
  limbs_.resize(std::max(limbs_.size(), other.limbs_.size()));
  const Limb carry = mpn_add(limbs_.data(), limbs_.data(), ssize(limbs_), other.limbs_.data(),
                             ssize(other.limbs_));
  if (carry > 0) limbs_.push_back(carry);
  return *this;
}

Natural operator*(const Natural& a, const Natural& b) {
  if (a.limbs_.size() < b.limbs_.size()) return b * a;
  Natural product;
  if (b.isZero()) return product;
  product.limbs_.resize(a.limbs_.size() + b.limbs_.size());
  mpn_mul(product.limbs_.data(), a.limbs_.data(), ssize(a.limbs_), b.limbs_.data(),
          ssize(b.limbs_));
  if (product.limbs_.back() == 0) product.limbs_.pop_back();
  return product;
}

optional<std::uint64_t> Natural::asInteger() const {
  if (bytes() > sizeof(std::uint64_t)) return nullopt;
  Int128 value = 0;
  for (const Limb limb : std::views::reverse(limbs_)) value = value << kLimbBits | limb;
  return value;
}

string Natural::text() const {
  if (isZero()) return "0";
  mpz_t view;
  mpz_roinit_n(view, limbs_.data(), ssize(limbs_));
  string digits(mpz_sizeinbase(view, 10) + 1, '\0');  // that may be one too many
  mpz_get_str(digits.data(), 10, view);
  digits.resize(digits.find('\0'));
  return digits;
}

Natural productOf(span<const Value> factors) {
  if (factors.size() <= 1) return factors.empty() ? 1 : factors[0];
  const size_t half = factors.size() / 2;
  return productOf(factors.first(half)) * productOf(factors.subspan(half));
}

void makeNaturalsThrow() {
  static constexpr auto kReallocate = [](void* old, size_t /*oldSize*/, size_t size) {
    void* block = std::realloc(old, size);
    return block != nullptr ? block : throw std::bad_alloc();
  };
  mp_set_memory_functions([](size_t size) { return kReallocate(nullptr, 0, size); }, kReallocate,
                          nullptr);
}

}  // namespace mini
