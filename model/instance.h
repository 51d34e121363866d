// The model as its author wrote it. A constraint is a predicate or a table: a sum is a comparison, allDifferent is
// Ne with many operands, and element is a comparison with At.
#pragma once

#include <unordered_map>

#include "model/expr.h"
#include "model/table.h"
#include "model/text.h"

namespace mini {

constexpr Value kMaxCells = 10'000'000;  // in all arrays together, and in one list

// A <var>, which has no dimension, or an <array>.
struct Declaration {
  static constexpr int kHole = -1;
  std::string name;
  std::vector<int> shape;
  std::vector<int> cells;  // the variable of each, last index fastest
};

struct Constraint {
  Expr expr;  // for a table, expr.args is the scope
  std::shared_ptr<const Table> table{};
  const char* tag = "intension";
  int line = 0;
  std::string id{};
};

struct Instance {
  struct Variable {
    IntSet domain;
    int declaration, cell;
  };
  struct Objective {
    Expr expr;
    bool maximize = false;
    int line = 0;
  };

  std::string file;  // empty for a model built in code
  std::vector<Declaration> declarations;
  std::unordered_map<std::string, int> declared;  // by name
  std::vector<Variable> variables;
  std::vector<Constraint> constraints;
  std::optional<Objective> objective;
  Value cells = 0;

  // These check what they are given, and throw Error.
  Declaration& declare(const std::string& name, const std::vector<Value>& shape, int line);
  void fill(int cell, const IntSet& domain, int line);  // makes a variable of a cell of the last declaration
  void add(Constraint constraint);
  void optimize(Objective goal);
  Range rangeOf(const Expr& expr, int line, int depth = 0) const;

  std::string where(int line) const { return file.empty() ? "" : file + ":" + std::to_string(line) + ": "; }
  [[noreturn]] void fail(int line, const std::string& cause) const { throw Error(where(line) + cause); }
  [[noreturn]] void failRange(int line) const;

  std::string nameOf(int variable) const;
  std::string textOf(const Expr& expr) const;  // cut short if long
  std::string describe(int constraint) const;  // its id, line and text
};

}  // namespace mini
