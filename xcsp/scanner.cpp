#include "xcsp/scanner.h"

#include <utility>

namespace mini {
namespace {

bool isBlank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
bool isDigit(char c) { return c >= '0' && c <= '9'; }
bool inWord(char c) { return isDigit(c) || ((c | 32) >= 'a' && (c | 32) <= 'z') || c == '_' || (c & 0x80) != 0; }

}  // namespace

std::string quote(std::string_view text) {
  const auto holdsAny = [&](std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(marks, [&](std::string_view mark) { return text.find(mark) != std::string_view::npos; });
  };
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && (text[length] & 0xC0) == 0x80) ++length;  // ends on a whole character
  std::string quoted = "'" + std::string(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
  std::ranges::replace_if(quoted, isBlank, ' ');
  // The last two of each list are what Windows-1252's marks become when read as Latin-1.
  if (holdsAny({"“", "”", "‘", "’", "„", "«", "\u0093", "\u0094"}))
    return quoted + ", which has a typographic quote: write \"";
  if (holdsAny({"−", "–", "—", "‐", "‑", "\u0096", "\u0097"}))
    return quoted + ", which has a typographic minus sign or dash: write -";
  return holdsAny({"…"}) ? quoted + ", which has a typographic ellipsis: write dots" : quoted;
}

void Scanner::fail(const std::string& cause) const {
  instance_.fail(line_ + static_cast<int>(std::ranges::count(text_.substr(0, at_), '\n')), cause);
}

void Scanner::unexpected(const std::string& wanted) {
  if (peek() == '\0') {
    at_ = text_.find_last_not_of(" \t\r\n") + 1;
    fail("expected " + wanted + " at the end of " + quote(text_.substr(at_ - std::min<std::size_t>(at_, 40), 40)));
  }
  const std::string_view rest = text_.substr(at_);
  fail("expected " + wanted + " but found " + quote(rest.substr(0, rest.find_first_of(" \t\r\n"))));
}

char Scanner::peek() {
  while (at_ < text_.size() && isBlank(text_[at_])) ++at_;
  return at_ < text_.size() ? text_[at_] : '\0';
}

bool Scanner::accept(char c) {
  if (peek() != c) return false;
  ++at_;
  return true;
}

bool Scanner::accept(std::string_view word) {
  if (peek() != word[0] || !text_.substr(at_).starts_with(word)) return false;
  at_ += word.size();
  return true;
}

void Scanner::expect(char c) {
  if (!accept(c)) unexpected(c == ')' ? "a closing parenthesis ')'" : std::string("'") + c + "'");
}

void Scanner::finish() {
  if (peek() != '\0') unexpected("nothing more");
}

bool Scanner::startsNumber() { return isDigit(peek()) || peek() == '-' || peek() == '+'; }

Value Scanner::integer() {
  const char sign = peek();
  std::size_t end = at_ + (sign == '-' || sign == '+' ? 1 : 0);
  const std::size_t digits = end;
  Value v = 0;
  for (; end < text_.size() && isDigit(text_[end]); ++end)
    v = std::min(v, kMaxMagnitude / 10 + 1) * 10 + (text_[end] - '0');
  if (end == digits && text_.substr(end).starts_with("infinity"))
    throw Unsupported(instance_.where(line_) + "unsupported: a range to infinity");
  if (end == digits || (end < text_.size() && (text_[end] == '-' || text_[end] == '+'))) unexpected("an integer");
  if (v > kMaxMagnitude) {
    fail("the number " + quote(text_.substr(at_, end - at_)) + " is too long: the limit is " +
         std::to_string(kMaxMagnitude));
  }
  at_ = end;
  return sign == '-' ? -v : v;
}

Range Scanner::range() {
  const Value lo = integer(), hi = accept("..") ? integer() : lo;
  if (lo > hi) fail("the range '" + std::to_string(lo) + ".." + std::to_string(hi) + "' is empty");
  return {lo, hi};
}

IntSet Scanner::integers() {
  std::vector<Range> ranges;
  while (peek() != '\0') ranges.push_back(range());
  return IntSet(std::move(ranges));
}

std::string_view Scanner::word() {
  if (!inWord(peek())) unexpected("a name or a number");
  const std::size_t start = at_;
  while (at_ < text_.size() && inWord(text_[at_])) ++at_;
  return text_.substr(start, at_ - start);
}

Scanner::Selection Scanner::selection() { return select(word()); }

Scanner::Selection Scanner::select(std::string_view name) {
  const auto found = instance_.declared.find(std::string(name));
  if (found == instance_.declared.end()) fail("undeclared variable " + quote(name));
  Selection chosen = {instance_.declarations[found->second], {0}, {}};
  const auto written = [&] {
    return quote(text_.substr(name.data() - text_.data(), text_.data() + at_ - name.data()));
  };
  for (const int length : chosen.array.shape) {
    if (!accept('['))
      fail("the array " + quote(name) + " needs " + std::to_string(chosen.array.shape.size()) + " pair(s) of brackets");
    const bool whole = peek() == ']';
    const Range indices = whole ? Range{0, length - 1} : range();
    expect(']');
    if (indices.lo < 0 || indices.hi >= length) {
      fail("index out of range in " + written() + ": the last index is " + std::to_string(length - 1));
    }
    for (int& cell : chosen.cells) cell = cell * length + static_cast<int>(indices.lo);
    if (!whole && indices.isPoint()) continue;
    chosen.shape.push_back(static_cast<int>(indices.hi - indices.lo + 1));
    for (const int first : std::exchange(chosen.cells, {})) {
      for (int i = 0; i < chosen.shape.back(); ++i) chosen.cells.push_back(first + i);
    }
  }
  if (peek() == '[') fail("too many indices after " + written());
  return chosen;
}

Expr Scanner::expression(int depth) {
  if (startsNumber()) return integer();
  if (peek() == '%') return parameter();
  const std::string_view name = word();
  if (peek() == '(') return call(name, depth);
  if ((name == "true" || name == "false") && !instance_.declared.contains(std::string(name)))
    return name == "true" ? 1 : 0;
  const Selection chosen = select(name);
  if (chosen.cells.size() != 1) fail("several cells of " + quote(name) + " stand where one variable is expected");
  const int x = chosen.array.cells[chosen.cells[0]];
  if (x == Declaration::kHole) fail("this cell of " + quote(name) + " has no domain, so it is not a variable");
  return variableNumber(x);
}

Expr Scanner::call(std::string_view name, int depth) {
  if (depth >= kMaxDepth) fail("the expression passes the nesting limit of " + std::to_string(kMaxDepth));
  const std::optional<Op> op = operatorNamed(name == "notin" ? "in" : name);
  if (!op) fail("unknown operator " + quote(name));
  Expr result(*op, {});
  expect('(');
  if (op == Op::In) {
    result.args.push_back(expression(depth + 1));
    expect(',');
    if (!accept("set")) unexpected("set(...)");
    expect('(');
    operands(result.args, depth + 1);
    expect(')');
  } else {
    operands(result.args, depth + 1);
  }
  if (!takes(*op, result.args.size()))
    fail(quote(name) + " cannot take " + std::to_string(result.args.size()) + " operand(s)");
  return name == "notin" ? !std::move(result) : std::move(result);
}

// Up to and including the closing parenthesis.
void Scanner::operands(std::vector<Expr>& out, int depth) {
  if (accept(')')) return;
  do {
    peek();
    text_.substr(at_).starts_with("%...") ? item(out) : out.push_back(expression(depth));
  } while (accept(','));
  expect(')');
}

Expr Scanner::parameter() {
  expect('%');
  const Value i = integer();
  const std::string name = "'%" + std::to_string(i) + "'";
  if (arguments_ == nullptr || arguments_->line == 0) fail(name + " has no argument outside a <group> or <slide>");
  if (i < 0 || i >= std::ssize(arguments_->items)) {
    instance_.fail(arguments_->line,
                   name + " has no argument: only " + std::to_string(arguments_->items.size()) + " given");
  }
  return arguments_->items[i];
}

void Scanner::grow(std::size_t length) const {
  if (length > kMaxCells) fail("the list passes the limit of " + std::to_string(kMaxCells) + " items");
}

Value Scanner::repetitions(std::size_t listLength) {
  if (!text_.substr(at_).starts_with('x')) return 1;
  if (++at_ == text_.size() || !isDigit(text_[at_])) unexpected("a count after 'x'");
  const Value count = integer();
  grow(listLength + count);
  return count;
}

// Appends what one word of a list stands for.
void Scanner::item(std::vector<Expr>& out) {
  if (startsNumber()) {
    const Value v = integer();
    out.insert(out.end(), repetitions(out.size()), v);
    return;
  }
  if (accept("%...")) {
    if (arguments_ == nullptr || arguments_->line == 0) fail("'%...' has no argument outside a <group>");
    grow(out.size() + arguments_->items.size());
    for (std::size_t i = arguments_->rest; i < arguments_->items.size(); ++i) out.push_back(arguments_->items[i]);
    return;
  }
  if (peek() == '%') return out.push_back(parameter());
  const std::string_view name = word();
  if (peek() == '(') return out.push_back(call(name, 0));
  const Selection chosen = select(name);
  grow(out.size() + chosen.cells.size());
  for (const int cell : chosen.cells) {
    if (chosen.array.cells[cell] != Declaration::kHole)
      out.push_back(variableNumber(chosen.array.cells[cell]));
    else if (chosen.shape.empty())
      fail("this cell of " + quote(name) + " has no domain, so it is not a variable");
  }
}

std::vector<Expr> Scanner::list() {
  std::vector<Expr> items;
  while (peek() != '\0') item(items);
  return items;
}

std::vector<std::vector<Expr>> Scanner::matrix() {
  std::vector<std::vector<Expr>> rows;
  while (accept('(')) operands(rows.emplace_back(), 0);
  if (rows.empty()) {
    const Selection chosen = selection();
    if (chosen.shape.size() != 2) fail("a matrix needs two dimensions");
    rows.resize(chosen.shape[0]);
    for (std::size_t i = 0; i < chosen.cells.size(); ++i) {
      const int x = chosen.array.cells[chosen.cells[i]];
      if (x == Declaration::kHole) throw Unsupported(instance_.where(line_) + "unsupported: a matrix with holes");
      rows[i / chosen.shape[1]].push_back(variableNumber(x));
    }
  }
  finish();
  const auto fits = [&](const std::vector<Expr>& row) { return !row.empty() && row.size() == rows[0].size(); };
  if (!std::ranges::all_of(rows, fits)) fail("the rows of the matrix are empty or differ in length");
  return rows;
}

void Scanner::tuples(Table& table) {
  std::vector<Value> tuple;
  while (peek() != '\0') {
    const std::size_t start = at_;
    expect('(');
    tuple.clear();
    bool possible = true;
    do {
      const bool star = accept('*');
      tuple.push_back(star ? Table::kStar : integer());
      possible = possible && (star || std::abs(tuple.back()) <= kMaxValue);
    } while (accept(','));
    expect(')');
    if (std::ssize(tuple) != table.arity()) {
      fail("the tuple " + quote(text_.substr(start, at_ - start)) + " has " + std::to_string(tuple.size()) +
           " values for " + std::to_string(table.arity()) + " variables");
    }
    if (possible) table.add(tuple);
  }
  table.shrink();
}

}  // namespace mini
