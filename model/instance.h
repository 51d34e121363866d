// The model as its author wrote it.
#pragma once

#include <unordered_map>

#include "model/custom.h"
#include "model/expression.h"
#include "model/location.h"

namespace mini {

constexpr Value kMaxCells = 10'000'000;  // in all arrays together, and in one list
constexpr int kMaxDepth = 1000;          // of an expression
constexpr int kHole = -1;                // a cell of an array that is no variable

// A <var>, which has no dimension, or an <array>.
struct Declaration {
  string name;
  vector<Value> shape;
  vector<int> cells;      // the variable of each, last index fastest
  bool symbolic = false;  // its values are the numbers of symbols
};

// A predicate, a table or a custom constraint. A sum is a comparison, allDifferent is Ne with many
// operands, and element is a comparison with At.
struct Constraint {
  Expr expr;             // of a predicate
  vector<Expr> columns;  // of a table
  shared_ptr<const Table> table;
  shared_ptr<const CustomConstraint> custom;
  const char* tag = "intension";
  int line = 0;
  int row = -1;  // in its group
  shared_ptr<const string> id;

  bool isPredicate() const { return !table && !custom; }
  span<const Expr> operands() const;  // the predicate alone, or else the scope
};

struct Objective {
  Expr expr;
  bool maximize = false;
  int line = 0;
};

// Variables, constraints and at most one objective. Whatever is added is checked first, and Error
// is thrown if it is malformed or its arithmetic could overflow.
class Instance {
 public:
  explicit Instance(string file = "") : file_(std::move(file)) {}

  // Declares a name, all of whose cells are holes until fill() makes variables of them.
  void declare(const string& name, const vector<Value>& shape, int line, bool symbolic = false);
  int addDomain(const IntSet& domain, int line);  // returns its number
  Expr fill(int cell, int domain);                // a cell of the last declaration
  Value addSymbol(const string& name);
  void add(Constraint constraint);
  void setObjective(Objective objective);
  void setDecisionVariables(vector<int> variables) { decisionVariables_ = std::move(variables); }

  const string& file() const { return file_; }
  Location at(int line) const { return {file_, line}; }
  const vector<Declaration>& declarations() const { return declarations_; }
  const Declaration* find(string_view name) const;
  const vector<string>& symbols() const { return symbols_; }
  optional<Value> findSymbol(string_view name) const;
  int variables() const { return narrow(variables_.size()); }
  const IntSet& domainOf(Value x) const { return domains_[variables_[x].domain]; }
  const Declaration& declarationOf(Value x) const { return declarations_[variables_[x].array]; }
  int cellOf(Value x) const { return variables_[x].cell; }
  const vector<Constraint>& constraints() const { return constraints_; }
  const optional<Objective>& objective() const { return objective_; }
  const vector<int>& decisionVariables() const { return decisionVariables_; }  // to branch on first

  // The objective times this is what is minimised.
  int sign() const { return objective_ && objective_->maximize ? -1 : 1; }

  // Checks the expression, and returns a range that holds all its values.
  Range rangeOf(const Expr& e, int line, int depth = 0) const;

 private:
  struct Variable {
    int domain;
    int array;
    int cell;
  };

  string file_;  // empty for a model built in code
  vector<Declaration> declarations_;
  std::unordered_map<string, int> declarationNumbers_;
  Value cells_ = 0;
  vector<string> symbols_;
  std::unordered_map<string, Value> symbolNumbers_;
  vector<IntSet> domains_;
  vector<Variable> variables_;
  vector<Constraint> constraints_;
  optional<Objective> objective_;
  vector<int> decisionVariables_;
};

}  // namespace mini
