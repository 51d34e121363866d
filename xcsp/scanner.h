// XCSP3's notations within an element's text: numbers, ranges, references, expressions, lists and tuples.
#pragma once

#include "model/instance.h"

namespace mini {

constexpr const char* kBlanks = " \t\r\n";

// The user's text in quotes, cut short if long, with advice if it holds a word processor's punctuation. The escapes
// are what Windows-1252's marks become when read as Latin-1.
inline string quote(string_view text) {
  size_t length = std::min<size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // ends on a whole character
  string quoted = cat("'", text.substr(0, length), length < text.size() ? "...'" : "'");
  ranges::replace(quoted, '\n', ' ');
  for (const char* mark : {"“", "”", "‘", "’", "„", "\u0093", "\u0094"})
    if (text.find(mark) != string_view::npos) return quoted + ", which has a typographic quote: write \"";
  for (const char* mark : {"−", "–", "—", "‐", "‑", "\u0096", "\u0097"})
    if (text.find(mark) != string_view::npos) return quoted + ", which has a typographic minus sign: write -";
  return quoted;
}

inline Value lineEnds(string_view text, size_t before) { return ranges::count(text.substr(0, before), '\n'); }

// In a group or slide: what %0, %1, ... stand for, the first item of %..., and the line that gave them.
struct Arguments {
  vector<Expr> items;
  size_t rest = 0;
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
  Scanner& expect(string_view word) {
    if (!accept(word)) unexpected(cat(word == ")" ? "a closing parenthesis " : "", quote(word)));
    return *this;
  }
  void finish() { more() ? unexpected("nothing more") : void(); }

  Value integer() {
    const char sign = peek();
    const size_t start = at_, digits = at_ += sign == '-' || sign == '+' ? 1 : 0;
    Value v = 0;
    for (; isDigit(next()); ++at_) v = std::min(v, kMaxMagnitude / 10 + 1) * 10 + (next() - '0');
    if (at_ == digits && sees("infinity")) instance_.lacks(line_, "a range to infinity");
    if (at_ == digits || next() == '-' || next() == '+') unexpected("an integer", at_ - start);
    if (v > kMaxMagnitude) fail("the number ", quoteFrom(start), " is too long: the limit is ", kMaxMagnitude);
    return sign == '-' ? -v : v;
  }

  // The K of VxK, or 1, for a list that has `length` items so far.
  Value repetitions(size_t length) {
    const Value count = next() == 'x' && accept("x") ? integer() : 1;
    grow(length + count);
    if (count < 0) fail("a repetition count cannot be negative");
    return count;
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
    const size_t start = at_;
    while (inWord(next())) ++at_;
    return text.substr(start, at_ - start);
  }

  Op operation(string_view name) const {
    const auto* found = ranges::find(kOperators, name == "notin" ? "in" : name, &Operator::name);
    if (found == std::end(kOperators) || name[0] <= 'Z') fail("unknown operator ", quote(name));
    return static_cast<Op>(found - kOperators);
  }

  // Reads the brackets that follow a name.
  Selection select(string_view name) {
    const auto found = instance_.declared.find(string(name));
    if (found == instance_.declared.end()) fail("undeclared variable ", quote(name));
    const size_t start = name.data() - text.data();
    Selection chosen = {instance_.declarations[found->second], {0}, {}};
    for (const Value length : chosen.array.shape) {
      if (!accept("[")) fail("the array ", quote(name), " needs ", chosen.array.shape.size(), " pair(s) of brackets");
      const bool whole = sees("]");
      const auto [lo, hi] = whole ? Range{0, length - 1} : range();
      expect("]");
      if (lo < 0 || hi >= length) fail("index out of range in ", quoteFrom(start), ": the last is ", length - 1);
      for (Value& cell : chosen.cells) cell = cell * length + lo;
      if (!whole && lo == hi) continue;
      chosen.shape.push_back(hi - lo + 1);
      for (const Value first : exchange(chosen.cells, {}))
        for (Value i = 0; i <= hi - lo; ++i) chosen.cells.push_back(first + i);
    }
    if (sees("[")) fail("too many indices after ", quoteFrom(start));
    return chosen;
  }

  Expr expression(int depth = 0) {
    vector<Expr> one;
    const size_t start = more() ? at_ : text.size();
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
      for (Value i = 0; const Value cell : chosen.cells) all[i++ / chosen.shape[1]].push_back(variable(chosen, cell));
    }
    finish();
    for (const vector<Expr>& row : all)
      if (row.empty() || row.size() != all[0].size()) fail("the rows of the matrix are empty or differ in length");
    return all;
  }

  void tuples(Table& table) {
    for (vector<Value> tuple; more(); tuple.clear()) {
      const size_t start = at_;
      bool possible = true;
      expect("(");
      do {
        if (accept("*")) tuple.push_back(Table::kStar);
        else possible = std::abs(tuple.emplace_back(integer())) <= kMaxValue && possible;
      } while (accept(","));
      expect(")");
      if (ssize(tuple) != table.arity) fail("the tuple ", quoteFrom(start), " should have length ", table.arity);
      if (possible) table.add(tuple);
    }
    table.shrink();
  }

  [[noreturn]] void fail(const auto&... cause) const { instance_.fail(line_ + lineEnds(text, at_), cause...); }

  [[noreturn]] void unexpected(const string& wanted, size_t alreadyRead = 0) {
    at_ -= alreadyRead;
    if (more()) fail("expected ", wanted, ", not ", quote(text.substr(at_, text.find_first_of(kBlanks, at_) - at_)));
    at_ = text.find_last_not_of(kBlanks) + 1;
    fail("expected ", wanted, " at the end of ", quoteFrom(at_ - std::min<size_t>(at_, 50)));
  }

  string_view text;

 private:
  static bool isDigit(char c) { return c >= '0' && c <= '9'; }
  static bool inWord(char c) { return isDigit(c) || ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || (c & 0x80); }
  char next() const { return at_ < text.size() ? text[at_] : '\0'; }
  string quoteFrom(size_t start) const { return quote(text.substr(start, at_ - start)); }
  void grow(size_t length) const { instance_.limit(line_, "the length of the list", length, kMaxCells); }

  Expr variable(const Selection& chosen, Value cell) const {
    if (chosen.array.cells[cell] == kHole) fail("a cell of ", quote(chosen.array.name), " has no domain");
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
    const bool isBoolean = name == "true" || name == "false";
    if (isBoolean && !instance_.declared.contains(cat(name))) return out.push_back(name == "true");
    const Selection chosen = select(name);
    grow(out.size() + chosen.cells.size());
    for (const Value cell : chosen.cells)
      if (chosen.shape.empty() || chosen.array.cells[cell] != kHole) out.push_back(variable(chosen, cell));
  }

  void parameters(vector<Expr>& out) {
    const bool rest = accept("...");
    const Value i = rest ? 0 : integer();
    const string name = rest ? "..." : cat(i);
    if (!arguments_ || arguments_->line == 0) fail("'%", name, "' has no argument outside a <group> or <slide>");
    const auto& [given, first, line] = *arguments_;
    if (!rest && (i < 0 || i >= ssize(given))) instance_.fail(line, "'%", i, "' has no argument in this row");
    for (size_t k = rest ? first : i; rest ? k < given.size() : std::cmp_equal(k, i); ++k) out.push_back(given[k]);
    grow(out.size());
  }

  Expr call(string_view name, int depth) {
    instance_.limit(line_, "the nesting of an expression", depth, kMaxDepth);
    Expr result(operation(name), {});
    if (result.op == Op::In) {
      result.args.push_back(expect("(").expression(depth));
      expect(",").expect("set");
    }
    operands(result.args, depth);
    if (result.op == Op::In) expect(")");
    return name == "notin" ? !std::move(result) : std::move(result);
  }

  // A list in parentheses. Only %... may stand for several items there.
  void operands(vector<Expr>& out, int depth) {
    for (bool any = !expect("(").sees(")"); any; any = accept(","))
      sees("%...") ? item(out, depth) : out.push_back(expression(depth));
    expect(")");
  }

  const Instance& instance_;
  size_t at_ = 0;
  int line_;
  const Arguments* arguments_;
};

}  // namespace mini
