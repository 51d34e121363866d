// XCSP3's notations within an element's text: numbers, ranges, references, expressions, lists and tuples.
#pragma once

#include "model/instance.h"

namespace mini {

constexpr const char* kBlanks = " \t\r\n";

// The user's text in quotes, cut short if long, with advice if it holds a word processor's punctuation. The escapes
// are what Windows-1252's marks become when read as Latin-1.
inline string quote(string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // ends on a whole character
  string quoted = cat("'", text.substr(0, length), length < text.size() ? "...'" : "'");
  std::ranges::replace(quoted, '\n', ' ');
  for (const char* mark : {"“", "”", "‘", "’", "„", "\u0093", "\u0094"})
    if (text.find(mark) != string_view::npos) return quoted + ", which has a typographic quote: write \"";
  for (const char* mark : {"−", "–", "—", "‐", "‑", "\u0096", "\u0097"})
    if (text.find(mark) != string_view::npos) return quoted + ", which has a typographic minus sign: write -";
  return quoted;
}

// In a group or slide: what %0, %1, ... stand for, the first item of %..., and the line that gave them.
struct Arguments {
  vector<Expr> items;
  std::size_t rest = 0;
  int line = 0;
};

// A method with a plural name reads up to the end of the text.
struct Scanner {
  // A compact reference such as x[][1..2]: the cells that it selects, and its size along each [] or [i..j].
  struct Selection {
    const Declaration& array;
    vector<Value> cells, shape;
  };

  Scanner(const Instance& instance, string_view text, int line, const Arguments* arguments = nullptr)
      : text(text), instance_(instance), line_(line), arguments_(arguments) {}

  // Skips blanks; '\0' at the end.
  char peek() {
    while (at_ < text.size() && static_cast<unsigned char>(text[at_]) <= ' ') ++at_;
    return next();
  }
  bool more() { return peek() != '\0'; }
  bool sees(string_view word) { return peek() == word[0] && text.substr(at_).starts_with(word); }
  bool accept(string_view word) { return sees(word) && (at_ += word.size()) > 0; }
  void expect(string_view word) { accept(word) ? void() : unexpected(cat(word == ")" ? "a closing parenthesis " : "", quote(word))); }
  void finish() { more() ? unexpected("nothing more") : void(); }

  Value integer() {
    const char sign = peek();
    const std::size_t start = at_, digits = at_ += sign == '-' || sign == '+' ? 1 : 0;
    Value v = 0;
    for (; isDigit(next()); ++at_) v = std::min(v, kMaxMagnitude / 10 + 1) * 10 + (next() - '0');
    if (at_ == digits && sees("infinity")) instance_.fail<Unsupported>(line_, "a range to infinity");
    if (at_ == digits || next() == '-' || next() == '+') at_ = start, unexpected("an integer");
    if (v > kMaxMagnitude) fail("the number ", quoteFrom(start), " is too long: the limit is ", kMaxMagnitude);
    return sign == '-' ? -v : v;
  }

  // The K of VxK, or 1, for a list that has `length` items so far.
  Value repetitions(std::size_t length) {
    const Value count = next() == 'x' && accept("x") ? integer() : 1;
    if (count < 0) fail("a repetition count cannot be negative");
    return grow(length + count), count;
  }

  Range range() {
    const Value lo = integer(), hi = accept("..") ? integer() : lo;
    if (lo > hi) fail("the range '", lo, "..", hi, "' is empty");
    return {lo, hi};
  }

  IntSet ranges() {
    vector<Range> all;
    while (more()) all.push_back(range());
    return IntSet(std::move(all));
  }

  string_view word() {
    if (!inWord(peek())) unexpected("a name or a number");
    const std::size_t start = at_;
    while (inWord(next())) ++at_;
    return text.substr(start, at_ - start);
  }

  Op operation(string_view name) const {
    const auto* found = std::ranges::find(kOperators, name == "notin" ? "in" : name, &Operator::name);
    if (found == std::end(kOperators) || name[0] <= 'Z') fail("unknown operator ", quote(name));
    return static_cast<Op>(found - kOperators);
  }

  // Reads the brackets that follow a name.
  Selection select(string_view name) {
    const auto found = instance_.declared.find(string(name));
    if (found == instance_.declared.end()) fail("undeclared variable ", quote(name));
    Selection chosen = {instance_.declarations[found->second], {0}, {}};
    for (const Value length : chosen.array.shape) {
      if (!accept("[")) fail("the array ", quote(name), " needs ", chosen.array.shape.size(), " pair(s) of brackets");
      const bool whole = sees("]");
      const auto [lo, hi] = whole ? Range{0, length - 1} : range();
      expect("]");
      if (lo < 0 || hi >= length) fail("index out of range in ", quoteFrom(name.data() - text.data()), ": the last is ", length - 1);
      for (Value& cell : chosen.cells) cell = cell * length + lo;
      if (!whole && lo == hi) continue;
      chosen.shape.push_back(hi - lo + 1);
      for (const Value first : exchange(chosen.cells, {}))
        for (Value i = 0; i <= hi - lo; ++i) chosen.cells.push_back(first + i);
    }
    if (sees("[")) fail("too many indices after ", quoteFrom(name.data() - text.data()));
    return chosen;
  }

  Expr expression(int depth = 0) {
    vector<Expr> one;
    const std::size_t start = (peek(), at_);
    item(one, depth);
    if (one.size() != 1) fail(quoteFrom(start), " stands where a single item is expected");
    return std::move(one[0]);
  }

  vector<Expr> items() {
    vector<Expr> all;
    while (more()) item(all, 0);
    return all;
  }

  vector<vector<Expr>> rows() {
    vector<vector<Expr>> all;
    while (sees("(")) operands(all.emplace_back(), 0);
    if (all.empty()) {
      const Selection chosen = select(word());
      if (chosen.shape.size() != 2) fail("a matrix needs two dimensions");
      all.resize(chosen.shape[0]);
      for (Value i = 0; i < ssize(chosen.cells); ++i) all[i / chosen.shape[1]].push_back(variable(chosen, chosen.cells[i]));
    }
    finish();
    for (const vector<Expr>& row : all)
      if (row.empty() || row.size() != all[0].size()) fail("the rows of the matrix are empty or differ in length");
    return all;
  }

  void tuples(Table& table) {
    for (vector<Value> tuple; more(); tuple.clear()) {
      const std::size_t start = at_;
      bool possible = true;
      expect("(");
      do {
        if (accept("*")) tuple.push_back(Table::kStar);
        else possible = std::abs(tuple.emplace_back(integer())) <= kMaxValue && possible;
      } while (accept(","));
      expect(")");
      if (ssize(tuple) != table.arity) fail("the tuple ", quoteFrom(start), " has ", tuple.size(), " values, not ", table.arity);
      if (possible) table.add(tuple);
    }
  }

  [[noreturn]] void fail(const auto&... cause) const { instance_.fail(line_ + std::ranges::count(text.substr(0, at_), '\n'), cause...); }

  [[noreturn]] void unexpected(const string& wanted) {
    if (more()) fail("expected ", wanted, " but found ", quote(text.substr(at_, text.find_first_of(kBlanks, at_) - at_)));
    at_ = text.find_last_not_of(kBlanks) + 1;
    fail("expected ", wanted, " at the end of ", quoteFrom(at_ - std::min<std::size_t>(at_, 50)));
  }

  string_view text;

 private:
  static bool isDigit(char c) { return c >= '0' && c <= '9'; }
  static bool inWord(char c) { return isDigit(c) || ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || (c & 0x80) != 0; }
  char next() const { return at_ < text.size() ? text[at_] : '\0'; }
  string quoteFrom(std::size_t start) const { return quote(text.substr(start, at_ - start)); }
  void grow(std::size_t length) const { instance_.limit(line_, "the length of the list", length, kMaxCells); }

  Expr variable(const Selection& chosen, Value cell) const {
    if (chosen.array.cells[cell] == kHole) fail("a cell of ", quote(chosen.array.name), " has no domain, so it is no variable");
    return variableNumber(chosen.array.cells[cell]);
  }

  // Appends what one word of a list stands for.
  void item(vector<Expr>& out, int depth) {
    if (accept("%")) return parameters(out);
    if (isDigit(peek()) || peek() == '-' || peek() == '+') {
      const Value v = integer();
      return void(out.insert(out.end(), repetitions(out.size()), v));
    }
    const string_view name = word();
    if (sees("(")) return out.push_back(call(name, depth + 1));
    if ((name == "true" || name == "false") && !instance_.declared.contains(cat(name))) return out.push_back(name == "true");
    const Selection chosen = select(name);
    grow(out.size() + chosen.cells.size());
    for (const Value cell : chosen.cells)
      if (chosen.shape.empty() || chosen.array.cells[cell] != kHole) out.push_back(variable(chosen, cell));
  }

  void parameters(vector<Expr>& out) {
    const bool rest = accept("...");
    const Value i = rest ? 0 : integer();
    const string name = rest ? "..." : cat(i);
    if (arguments_ == nullptr || arguments_->line == 0) fail("'%", name, "' has no argument outside a <group> or <slide>");
    const auto& [given, first, line] = *arguments_;
    if (!rest && (i < 0 || i >= ssize(given))) instance_.fail(line, "'%", i, "' has no argument: only ", given.size(), " given");
    for (std::size_t k = rest ? first : i; rest ? k < given.size() : std::cmp_equal(k, i); ++k) out.push_back(given[k]);
    grow(out.size());
  }

  Expr call(string_view name, int depth) {
    instance_.limit(line_, "the nesting of an expression", depth, kMaxDepth);
    Expr result(operation(name), {});
    if (result.op == Op::In) {
      expect("(");
      result.args.push_back(expression(depth));
      for (const char* piece : {",", "set"}) expect(piece);
    }
    operands(result.args, depth);
    if (result.op == Op::In) expect(")");
    return name == "notin" ? !std::move(result) : std::move(result);
  }

  // A list in parentheses. Only %... may stand for several items there.
  void operands(vector<Expr>& out, int depth) {
    expect("(");
    for (bool any = !sees(")"); any; any = accept(",")) sees("%...") ? item(out, depth) : out.push_back(expression(depth));
    expect(")");
  }

  const Instance& instance_;
  std::size_t at_ = 0;
  int line_;
  const Arguments* arguments_;
};

}  // namespace mini
