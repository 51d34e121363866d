// Words and numbers within a text, and errors that say where in it they are.
#pragma once

#include "model/int_set.h"
#include "model/location.h"

namespace mini {

constexpr const char* kBlanks = " \t\r\n";

// The user's text in quotes: cut short if long, and with advice on a word processor's punctuation.
string quote(string_view text);

inline bool equalButForCase(string_view a, string_view b) {
  const auto lower = [](unsigned char c) { return std::tolower(c); };
  return ranges::equal(a, b, {}, lower, lower);
}

inline Value countLineEnds(string_view text) { return ranges::count(text, '\n'); }

// Reads from left to right, skipping blanks. Each method throws Error if it finds something else.
class Scanner {
 public:
  Scanner(string_view text, Location start) : text_(text), start_(start) {}

  string_view text() const { return text_; }
  size_t position() const { return at_; }
  string_view textFrom(size_t start) const { return text_.substr(start, at_ - start); }
  Location where() const;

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
    if (!accept(word)) lacks(word);
  }
  void finish();  // nothing may be left

  string_view word();
  string_view symbol();         // such as off-white: all but blanks and XCSP3's own punctuation
  string_view upTo(char last);  // which it includes
  Value integer();
  Value repetitions();  // the K of VxK, or 1
  Range range();        // 3 or 3..5

  [[noreturn]] void fail(const auto&... cause) const { where().fail(cause...); }
  [[noreturn]] void unexpected(const string& wanted);

 protected:
  string_view nextSymbol();  // without taking it; empty if there is none
  void rewind(size_t position) { at_ = position; }
  const Location& start() const { return start_; }

 private:
  static bool isDigit(char c) { return c >= '0' && c <= '9'; }
  char current() const { return at_ < text_.size() ? text_[at_] : '\0'; }
  [[noreturn]] void lacks(string_view word);
  [[noreturn]] void rejectInteger(size_t start, Value magnitude);

  string_view text_;
  Location start_;
  size_t at_ = 0;
};

// Tables are most of a large file, so this is inline.
inline Value Scanner::integer() {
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

}  // namespace mini
