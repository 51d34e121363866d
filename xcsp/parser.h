// XCSP3's notations within an element's text: references, expressions, lists and tuples.
#pragma once

#include "xcsp/scanner.h"

namespace mini {

using List = vector<Expr>;

// What the names in a text refer to.
struct Vocabulary {
  const Instance& instance;
  string_view file;        // that the text comes from
  List arguments;          // %0, %1, ... in a group
  size_t firstOfRest = 0;  // where %... starts
  int argumentLine = 0;    // 0 outside a group
};

// A compact reference such as x[][1..2].
struct Selection {
  const Declaration& array;
  vector<int> cells;    // last index fastest
  vector<Value> shape;  // its length along each [] or [i..j]
};

// A method with a plural name reads up to the end of the text.
class Parser : public Scanner {
 public:
  Parser(const Vocabulary& vocabulary, string_view text, int line)
      : Scanner(text, {vocabulary.file, line}), vocabulary_(vocabulary) {}

  IntSet ranges();
  Selection selection() { return select(word()); }
  Expr variable(const Declaration& array, int cell) const;
  Expr expression(int depth = 0);
  void item(List& out, int depth = 0);  // appends what one word of a list stands for
  List items();
  List parenthesised(int depth = 0);  // (a,b,c)
  void tuples(Table& table);

 private:
  Selection select(string_view name);
  void reference(string_view name, List& out);
  span<const Expr> substitutes();
  Expr call(string_view name, int depth);

  const Vocabulary& vocabulary_;
};

}  // namespace mini
