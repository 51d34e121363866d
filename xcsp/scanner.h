// Words and numbers within a text, and errors that say where in it they are.
#pragma once

#include "model/instance.h"

namespace mini {

constexpr size_t kLongestQuote = 60;
constexpr size_t kContextAtEnd = 50;

constexpr const char* kBlanks = " \t\r\n";

// The user's text in quotes: cut short if long.
inline string quote(string_view text) {
  size_t length = std::min(text.size(), kLongestQuote);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // within a character
  string quoted = cat("'", text.substr(0, length), length < text.size() ? "...'" : "'");
  ranges::replace(quoted, '\n', ' ');
  return quoted;
}

inline Value countLineEnds(string_view text) { return ranges::count(text, '\n'); }

// Reads from left to right, skipping blanks. Each method throws Error if it finds something else.
class Scanner {
 public:
  Scanner(string_view text, Location start) : text_(text), start_(start) {}

  string_view text() const { return text_; }
  size_t position() const { return at_; }
  string_view textFrom(size_t start) const { return text_.substr(start, at_ - start); }

  Location where() const {
    return {start_.file, start_.line + countLineEnds(text_.substr(0, at_))};
  }

  void checkLength(Int128 length) const {
    start_.limit("the length of the list", length, kMaxCells);
  }

  // The next character that is no blank, or '\0' at the end.
  char peek() {
    while (at_ < text_.size() && static_cast<unsigned char>(text_[at_]) <= ' ') ++at_;
    return current();
  }
  bool more() { return peek() != '\0'; }
  bool sees(string_view word) { return peek() == word[0] && text_.substr(at_).starts_with(word); }
  bool seesNumber() { return isDigit(peek()) || peek() == '-' || peek() == '+'; }

  // Takes the word if it comes next.
  bool accept(string_view word) {
    if (!sees(word)) return false;
    at_ += word.size();
    return true;
  }
  void expect(string_view word) {
    if (!accept(word)) unexpected(quote(word));
  }

  // Nothing may be left.
  void finish() {
    if (more()) unexpected("nothing more");
  }

  string_view word() {
    if (!isWordCharacter(peek())) unexpected("a name or a number");
    const size_t start = at_;
    while (isWordCharacter(current())) ++at_;
    return textFrom(start);
  }

  Value integer() {
    const char sign = peek();
    const size_t start = at_;
    if (sign == '-' || sign == '+') ++at_;
    const size_t firstDigit = at_;
    Value magnitude = 0;
    for (; isDigit(current()); ++at_)
      magnitude = std::min(magnitude, kMaxMagnitude / 10 + 1) * 10 + (current() - '0');
    if (at_ == firstDigit || current() == '-' || current() == '+' || magnitude > kMaxMagnitude)
      rejectInteger(start, magnitude);
    return sign == '-' ? -magnitude : magnitude;
  }

  // The K of VxK, or 1.
  Value repetitions() {
    if (current() != 'x') return 1;
    ++at_;
    const Value count = integer();
    if (count < 0) fail("a repetition count cannot be negative");
    return count;
  }

  // 3 or 3..5.
  Range range() {
    const Value lo = integer();
    const Value hi = accept("..") ? integer() : lo;
    if (lo > hi) fail("the range '", lo, "..", hi, "' is empty");
    return {lo, hi};
  }

  [[noreturn]] void fail(const auto&... cause) const { where().fail(cause...); }

  [[noreturn]] void unexpected(const string& wanted) {
    if (more()) {
      const string_view rest = text_.substr(at_);
      fail("expected ", wanted, ", not ", quote(rest.substr(0, rest.find_first_of(kBlanks))));
    }
    at_ = text_.find_last_not_of(kBlanks) + 1;
    fail("expected ", wanted, " at the end of ",
         quote(textFrom(at_ - std::min(at_, kContextAtEnd))));
  }

 protected:
  const Location& start() const { return start_; }

 private:
  char current() const { return at_ < text_.size() ? text_[at_] : '\0'; }

  [[noreturn]] void rejectInteger(size_t start, Value magnitude) {
    if (text_.substr(at_).starts_with("infinity")) start_.unsupported("a range to infinity");
    if (magnitude > kMaxMagnitude)
      fail("the number ", quote(textFrom(start)), " is too long: the limit is ", kMaxMagnitude);
    at_ = start;
    unexpected("an integer");
  }

  string_view text_;
  Location start_;
  size_t at_ = 0;
};

}  // namespace mini
