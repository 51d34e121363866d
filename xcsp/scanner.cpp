#include "xcsp/scanner.h"

namespace mini {
namespace {

constexpr size_t kLongestQuote = 60;
constexpr size_t kContextAtEnd = 50;

bool isWordCharacter(char c) {
  const auto byte = static_cast<unsigned char>(c);
  const bool isLetter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || byte > 127;
  return isLetter || (c >= '0' && c <= '9') || c == '_';
}

bool isUtf8Continuation(char c) { return (c & 0xC0) == 0x80; }

}  // namespace

// The escapes are what the marks of Windows-1252 become when they are read as Latin-1.
string quote(string_view text) {
  size_t length = std::min(text.size(), kLongestQuote);
  while (length < text.size() && isUtf8Continuation(text[length])) ++length;
  string quoted = cat("'", text.substr(0, length), length < text.size() ? "...'" : "'");
  ranges::replace(quoted, '\n', ' ');
  const auto has = [&](const char* mark) { return text.find(mark) != string_view::npos; };
  if (any_of(std::array{"“", "”", "‘", "’", "„", "\u0093", "\u0094"}, has))
    return quoted + ", which has a typographic quote: write \"";
  if (any_of(std::array{"−", "–", "—", "‐", "‑", "\u0096", "\u0097"}, has))
    return quoted + ", which has a typographic minus sign: write -";
  return quoted;
}

Location Scanner::where() const {
  return {start_.file, start_.line + countLineEnds(text_.substr(0, at_))};
}

void Scanner::finish() {
  if (more()) unexpected("nothing more");
}

string_view Scanner::word() {
  if (!isWordCharacter(peek())) unexpected("a name or a number");
  const size_t start = at_;
  while (isWordCharacter(current())) ++at_;
  return textFrom(start);
}

string_view Scanner::nextSymbol() {
  constexpr string_view kPunctuation = "()[]{},%*<>&\"";
  const auto ends = [&](unsigned char c) {
    return c <= ' ' || kPunctuation.find(static_cast<char>(c)) != string_view::npos;
  };
  peek();
  const string_view rest = text_.substr(at_);
  return {rest.begin(), ranges::find_if(rest, ends)};
}

string_view Scanner::symbol() {
  const string_view name = nextSymbol();
  if (name.empty()) unexpected("a name or a number");
  at_ += name.size();
  return name;
}

string_view Scanner::upTo(char last) {
  const size_t start = at_;
  at_ = std::min(text_.find(last, at_), text_.size());
  expect({&last, 1});
  return textFrom(start);
}

Value Scanner::repetitions() {
  if (current() != 'x') return 1;
  ++at_;
  const Value count = integer();
  if (count < 0) fail("a repetition count cannot be negative");
  return count;
}

Range Scanner::range() {
  const Value lo = integer();
  const Value hi = accept("..") ? integer() : lo;
  if (lo > hi) fail("the range '", lo, "..", hi, "' is empty");
  return {lo, hi};
}

void Scanner::lacks(string_view word) {
  unexpected(cat(word == ")" ? "a closing parenthesis " : "", quote(word)));
}

void Scanner::rejectInteger(size_t start, Value magnitude) {
  if (text_.substr(at_).starts_with("infinity")) start_.unsupported("a range to infinity");
  if (magnitude > kMaxMagnitude)
    fail("the number ", quote(textFrom(start)), " is too long: the limit is ", kMaxMagnitude);
  at_ = start;
  unexpected("an integer");
}

void Scanner::unexpected(const string& wanted) {
  if (more()) {
    const string_view rest = text_.substr(at_);
    fail("expected ", wanted, ", not ", quote(rest.substr(0, rest.find_first_of(kBlanks))));
  }
  at_ = text_.find_last_not_of(kBlanks) + 1;
  fail("expected ", wanted, " at the end of ", quote(textFrom(at_ - std::min(at_, kContextAtEnd))));
}

}  // namespace mini
