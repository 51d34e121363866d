// XCSP3's notations within an element's text: references, expressions, lists and tuples.
#pragma once

#include "model/instance.h"
#include "xcsp/scanner.h"

namespace mini {

using List = vector<Expr>;

// One item of a row of <args>. A range, a set or an unknown word has only its text, since its
// meaning depends on where the template puts it.
struct Argument {
  optional<Expr> expr;
  string_view text;
};

// What the names in a text refer to.
struct Vocabulary {
  const Instance& instance;
  string_view file;            // that the text comes from
  vector<Argument> arguments;  // %0, %1, ... in a group or slide
  size_t firstOfRest = 0;      // where %... starts
  int argumentLine = 0;        // 0 outside a group or slide
};

// A compact reference such as x[][1..2].
struct Selection {
  const Declaration& array;
  vector<int> cells;         // last index fastest
  vector<Value> shape;       // its length along each [] or [i..j]
  bool endsInRange = false;  // the last bracket is such
};

// A method with a plural name reads up to the end of the text.
class Parser : public Scanner {
 public:
  Parser(const Vocabulary& vocabulary, string_view text, int line)
      : Scanner(text, {vocabulary.file, line}), vocabulary_(vocabulary) {}

  Value value();  // an integer or a symbol
  Range valueOrRange() { return seesNumber() && !seesSymbol() ? range() : Range::point(value()); }
  IntSet ranges();
  Selection selection();
  Expr expression(int depth = 0);
  List items();
  vector<List> rows();  // of a matrix
  vector<Argument> arguments();
  void tuples(Table& table);

  // If %i comes next and stands for a text, takes it and returns a parser of that text.
  optional<Parser> substituted();

  void checkLength(Int128 length) const;

 private:
  bool seesSymbol();
  Selection select(string_view name);
  Expr variable(const Declaration& array, int cell) const;
  void item(List& out, int depth);
  void reference(string_view name, List& out);
  const Argument& argument();
  span<const Argument> substitutes();
  void append(const Argument& argument, List& out) const;
  Expr call(string_view name, int depth);
  void operands(List& out, int depth);
  string_view plainArgument();
  Value cell();

  const Vocabulary& vocabulary_;
};

}  // namespace mini
