// XCSP3's notations within an element's text: numbers, ranges, references, expressions, lists and tuples.
#pragma once

#include "model/instance.h"

namespace mini {

// The user's text in quotes, cut short if long, with advice if it holds a word processor's punctuation.
std::string quote(std::string_view text);

class Scanner {
 public:
  Scanner(const Instance& instance, std::string_view text, int line) : instance_(instance), text_(text), line_(line) {}

  // In a group or slide: what %0, %1, ... stand for, and the first item of %...
  struct Arguments {
    std::vector<Expr> items;
    std::size_t rest = 0;
    int line = 0;
  };
  Scanner& with(const Arguments& arguments) {
    arguments_ = &arguments;
    return *this;
  }

  // A compact reference such as x[][1..2]: the cells that it selects, and its size along each [] or [i..j].
  struct Selection {
    const Declaration& array;
    std::vector<int> cells, shape;
  };

  std::string_view source() const { return text_; }
  char peek();  // skips blanks; '\0' at the end
  bool accept(char c);
  bool accept(std::string_view word);
  void expect(char c);
  void finish();

  Value integer();
  Range range();
  IntSet integers();  // up to the end
  std::string_view word();
  Selection selection();
  Expr expression(int depth = 0);
  std::vector<Expr> list();                   // up to the end
  std::vector<std::vector<Expr>> matrix();    // up to the end
  void tuples(Table& table);                  // up to the end
  Value repetitions(std::size_t listLength);  // the K of VxK, or 1

  [[noreturn]] void fail(const std::string& cause) const;
  [[noreturn]] void unexpected(const std::string& wanted);

 private:
  bool startsNumber();
  Selection select(std::string_view name);
  Expr call(std::string_view name, int depth);
  void operands(std::vector<Expr>& out, int depth);
  Expr parameter();
  void item(std::vector<Expr>& out);
  void grow(std::size_t length) const;

  const Instance& instance_;
  std::string_view text_;
  std::size_t at_ = 0;
  int line_;
  const Arguments* arguments_ = nullptr;
};

}  // namespace mini
