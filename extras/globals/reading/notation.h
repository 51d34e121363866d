// XCSP3's notations beyond the mini track: symbols, flags and matrices.
#pragma once

#include "xcsp/node.h"

namespace mini {

// A name such as off-white: all but blanks and XCSP3's own punctuation. It may be empty.
inline string_view symbolAt(string_view text) {
  return text.substr(0, text.find_first_of("()[]{},%*<>&\" \t\r\n"));
}

inline string_view takeSymbol(Parser& in) {
  in.peek();
  const string_view name = symbolAt(in.text().substr(in.position()));
  if (name.empty() || !in.accept(name)) in.unexpected("a name or a number");
  return name;
}

inline bool flagOf(const Node& node, const char* key, bool otherwise) {
  const string_view word = node.attribute(key, otherwise ? "true" : "false");
  if (word != "true" && word != "false") node.fail("needs ", key, " true or false");
  return word == "true";
}

// x[0][] is one row, and x[][0] one column. Among more axes, those of length 1 do not count.
inline Value widthOf(const Selection& matrix, const Node& node) {
  vector<Value> shape = matrix.shape;
  if (shape.size() > 2) std::erase(shape, 1);
  if (shape.size() > 2 || matrix.array.shape.size() < 2)
    node.fail("needs a matrix of two dimensions");
  if (matrix.shape.size() > 2 && shape.size() == 1)
    node.where().unsupported("a matrix that may be one row or one column; write its rows as (a,b)");
  if (shape.size() == 2) return shape.back();
  const bool isRow = matrix.array.shape.back() > 1 &&
                     matrix.cells.back() - matrix.cells[0] + 1 == ssize(matrix.cells);
  return isRow ? ssize(matrix.cells) : 1;
}

// Of a matrix, written as (a,b)(c,d) or as x[][].
inline vector<List> rowsOf(const Node& node) {
  Parser in = node.text();
  vector<List> rows;
  while (in.sees("(")) rows.push_back(in.parenthesised());
  if (rows.empty()) {
    const Selection chosen = in.selection();
    const Value width = widthOf(chosen, node);
    for (const int cell : chosen.cells) {
      if (rows.empty() || ssize(rows.back()) == width) rows.emplace_back();
      rows.back().push_back(in.variable(chosen.array, cell));
    }
  }
  in.finish();
  for (const List& row : rows)
    if (row.empty() || row.size() != rows[0].size())
      node.fail("has rows that are empty or differ in length");
  return rows;
}

inline vector<List> columnsOf(const vector<List>& rows) {
  return mapped(numbersBelow(rows[0].size()),
                [&](int j) { return mapped(rows, [&](const List& row) { return row[j]; }); });
}

}  // namespace mini
