// The model reduced to a few primitive constraints over plain variables. The instance's variables
// keep their numbers, and auxiliary ones follow. Each auxiliary is a function of those, so
// solutions correspond one to one.
#pragma once

#include <map>

#include "model/custom.h"

namespace mini {

constexpr Value kMaxTableDomain = 1 << 20;

// var op value, where op is Eq, Ne, Ge or Le.
struct Test {
  int var;
  Op op;
  Value value;

  bool holds(Value v) const;
  Test operator!() const;
  IntSet values() const;  // for which it holds
  Expr expression() const { return Expr::of(op, {Op::Variable, {}, var}, value); }
  auto operator<=>(const Test&) const = default;
};

struct Term {
  Value coeff;
  int var;

  Term negated() const { return {-coeff, var}; }
  auto operator<=>(const Term&) const = default;
};

// Sorts the terms by variable, adds up those of one variable and drops zeros.
vector<Term> merged(vector<Term> terms);

struct LinearSum {
  vector<Term> terms;
  Value constant = 0;

  LinearSum plus(Term term) const { return {appended(terms, term), constant}; }
  Expr expression() const;
};

struct Primitive {
  enum class Kind : std::uint8_t {
    Clause,  // one of the tests holds; vars is empty
    Linear,  // sum(coeffs * vars) op constant, for Le, Eq or Ne; each variable occurs once
    Table,
    AllDifferent,
    Function,  // result() is op of operands(): At, Mul, Div, Mod, Pow, Dist, Min or Max
    Custom,    // it brings its own propagators

    // The global ones, which only the extras state and post. Their variables come in groups.
    Cumulative,  // a start, a length and a height for each task; then the limit
    NoOverlap,   // for each box, a start and a length on each axis
    Circuit,     // the successor of each node, which are from 0 and all different
    Distinct,    // lists, no two of which are equal
  };
  enum class Role : std::uint8_t {
    Stated,
    Implied,   // follows from the stated ones
    Restated,  // leaves its propagation to implied ones
    Summary,   // says in one what stated ones say together, so it need not be posted
    Cost,      // keeps the cost variable at or above the objective
  };

  static Primitive linear(const vector<Term>& sum, Op op, Value constant, int origin = -1);

  vector<Term> terms() const;
  vector<int> scope() const;
  void renumber(const std::function<int(int)>& numberOf);  // its variables, which may then repeat
  bool isDifference() const;                               // k * x - k * y op constant
  optional<Test> asTest() const;                           // what a sum of one plain term says

  // The parts of a function. Those of At are an index, items and a result.
  bool isFunction(Op f) const { return kind == Kind::Function && op == f; }
  span<const int> operands() const { return span(vars).first(vars.size() - 1); }
  int index() const { return vars.front(); }
  span<const int> items() const { return operands().subspan(1); }
  int result() const { return vars.back(); }

  bool isGlobal() const { return width > 0; }
  int groups() const { return narrow(vars.size()) / width; }
  span<const int> group(Value i) const { return span(vars).subspan(i * width, width); }

  Kind kind;
  Op op = Op::Eq;
  Role role = Role::Stated;
  bool inRelaxation = true;  // false if a linear relaxation has better rows for the same
  bool zeroExempts = false;  // of NoOverlap: a box with a length of 0 may lie anywhere
  int width = 0;             // of a group
  int origin = -1;           // the instance's constraint that it comes from, if any

  // A variable whose value follows from this primitive, if that is known. It may be a flag: in a
  // clause, its test fails just if another holds; in a sum, it is 1 just if the sum needs that.
  int defines = -1;
  vector<int> vars;
  vector<Value> coeffs;
  Value constant = 0;
  Value cap = 0;  // of Pow, as in interval::image()
  vector<Test> tests;
  shared_ptr<const Table> table;
  const CustomConstraint* custom = nullptr;
};

struct Problem {
  vector<IntSet> domains;
  vector<Primitive> primitives;
  vector<int> aliases;                 // by variable of the instance: the one that stands for it
  optional<int> contradiction;         // the origin of what is already known to rule everything out
  std::function<void()> poll = [] {};  // called often; may throw to stop the work

  // The objective, negated if it is maximised, is the greatest of these sums.
  vector<LinearSum> costs;
  vector<Term> objective;  // if it is one sum: its terms, which presolve may break down further
  Value offset = 0;        // what that sum has beyond them
  Value leastCost = -kMaxMagnitude;
  Value costStep = 1;  // any two costs differ by a multiple of it

  // The variable through which the search limits the objective. It is only at least the objective,
  // and presolve never sees it: see addCostVariable().
  int cost = -1;

  // So many variables and primitives were there before presolve began to derive others.
  int originalVariables = 0;
  size_t originalPrimitives = 0;

  // For an observer only: what auxiliary variables stand for, each in terms of earlier ones.
  optional<std::map<int, Expr>> meanings;

  int variables() const { return narrow(domains.size()); }
  bool hasVariable(int x) const { return x < variables(); }  // an engine may have more of its own
  span<const Primitive> original() const { return span(primitives).first(originalPrimitives); }
  bool hasCost() const { return !costs.empty(); }
  static bool boundsCost(const Primitive& p) { return p.role == Primitive::Role::Cost; }
  Value costOf(const std::function<Value(int)>& valueOf) const;  // of a solution

  // Keeps only these values of x. A domain is never emptied: the problem is refuted instead.
  void restrict(int x, const IntSet& values, int origin = -1);
  void refute(int origin = -1) { contradiction = contradiction.value_or(origin); }

  IntSet valuesOf(const vector<int>& vars) const;    // the union of their domains
  double tuplesOver(const vector<int>& vars) const;  // the size of their product
};

// Steps through the tuples of a Cartesian product, last position fastest; false after the last.
bool advance(vector<int>& tuple, const vector<int>& sizes);

// The clause that forbids one tuple of a table.
vector<Test> mismatches(const Table& table, int row, const vector<int>& scope);

}  // namespace mini
