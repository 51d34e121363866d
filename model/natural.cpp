#include "model/natural.h"

namespace mini {

Natural::Natural(std::uint64_t value) {
  for (; value > 0; value /= kBase) digits_.push_back(narrow<Digit>(value % kBase));
}

Natural& Natural::operator+=(const Natural& other) {
  digits_.resize(std::max(length(), other.length()));
  std::uint64_t carry = 0;
  for (size_t i = 0; i < length(); ++i) {
    carry += digits_[i] + (i < other.length() ? other.digits_[i] : 0);
    digits_[i] = narrow<Digit>(carry % kBase);
    carry /= kBase;
  }
  if (carry > 0) digits_.push_back(narrow<Digit>(carry));
  return *this;
}

Natural operator*(const Natural& a, const Natural& b) {
  Natural product;
  if (a.isZero() || b.isZero()) return product;
  product.digits_.resize(a.length() + b.length());
  for (size_t i = 0; i < a.length(); ++i) {
    std::uint64_t carry = 0;
    for (size_t j = 0; j < b.length(); ++j) {
      carry += product.digits_[i + j] + std::uint64_t{a.digits_[i]} * b.digits_[j];
      product.digits_[i + j] = narrow<Natural::Digit>(carry % Natural::kBase);
      carry /= Natural::kBase;
    }
    product.digits_[i + b.length()] = narrow<Natural::Digit>(carry);
  }
  if (product.digits_.back() == 0) product.digits_.pop_back();
  return product;
}

optional<std::uint64_t> Natural::asInteger() const {
  Int128 value = 0;
  for (const Digit digit : std::views::reverse(digits_)) {
    value = value * kBase + digit;
    if (value > UINT64_MAX) return nullopt;
  }
  return value;
}

string Natural::text() const {
  if (isZero()) return "0";
  string text = cat(digits_.back());
  for (auto i = ssize(digits_) - 2; i >= 0; --i) text += cat(kBase + digits_[i]).substr(1);
  return text;
}

}  // namespace mini
